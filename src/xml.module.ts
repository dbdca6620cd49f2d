import { isDeepStrictEqual } from 'node:util';
import {
  ConfigurableModuleBuilder,
  Global,
  Inject,
  Module,
  Optional,
  type DynamicModule,
  type NestModule,
  type OnApplicationShutdown,
  type OnModuleInit,
} from '@nestjs/common';
import { ApplicationConfig, HttpAdapterHost, ModulesContainer } from '@nestjs/core';
import { resolveOptions, type XmlModuleOptions } from './options/module.js';
import { OPTIONS, XmlPreviewModule } from './app/preview.module.js';
import { XmlApp } from './app/xml-app.js';
import { XML_MODULE_PRESENT } from './http/xml.interceptor.js';
import { setupError } from './common/setup-error.js';

const { ConfigurableModuleClass } = new ConfigurableModuleBuilder<XmlModuleOptions | void>({
  optionsInjectionToken: OPTIONS,
})
  .setClassMethodName('forRoot')
  .setFactoryMethodName('createXmlOptions')
  // A bare import beside `forRoot` finds the same options this way.
  .setExtras({}, (definition) => ({ ...definition, global: true, exports: [OPTIONS] }))
  .build();

/**
 * Turns on XML for the app. Import it once, in the root module. Plain `XmlModule` uses the default
 * options.
 *
 * If the options come from other providers, use `XmlModule.forRootAsync`. It takes `imports`, and
 * either `useFactory` with `inject`, or `useClass` or `useExisting` with a class that has a
 * `createXmlOptions()` method.
 *
 * @example
 * ```ts
 *   import { Module } from '@nestjs/common';
 *   import { XmlModule } from 'nestjs-xml';
 *
 *   @ Module({ imports: [XmlModule.forRoot({ pretty: true })] })
 *   class AppModule {}
 * ```
 */
@Global()
@Module({
  imports: [XmlPreviewModule],
  providers: [{ provide: XML_MODULE_PRESENT, useValue: true }],
  exports: [XML_MODULE_PRESENT],
})
export class XmlModule
  extends ConfigurableModuleClass
  implements NestModule, OnModuleInit, OnApplicationShutdown
{
  private readonly app: XmlApp;

  /** Imports the module with options. */
  static override forRoot(options: XmlModuleOptions | void): DynamicModule {
    // The method that Nest 11 generates cannot be called without options.
    return super.forRoot(options ?? {});
  }

  constructor(
    @Inject(ApplicationConfig) config: ApplicationConfig,
    @Inject(HttpAdapterHost) host: HttpAdapterHost,
    @Inject(ModulesContainer) modules: ModulesContainer,
    @Optional() @Inject(OPTIONS) options?: XmlModuleOptions,
  ) {
    super();
    const settings = resolveOptions(options);
    this.app = XmlApp.of(settings, config, host, modules);
    if (!isDeepStrictEqual(this.app.settings, settings)) {
      throw setupError(
        'XmlModule',
        'it is imported twice with different options. Call forRoot once, in the root module.',
      );
    }
  }

  /** Prepares the routes. Nest calls this just before it registers them. */
  configure(): Promise<void> {
    return this.app.start();
  }

  /** Checks that the routes were registered as expected. Nest calls this for you. */
  onModuleInit(): void {
    this.app.checkWiring();
  }

  /** Releases what the module holds. Nest calls this for you. */
  onApplicationShutdown(): void {
    this.app.stop();
  }
}
