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
 * Lets the app's routes speak XML. Import it once: bare, or with `forRoot` or `forRootAsync`.
 *
 * @example
 * \@Module({ imports: [XmlModule.forRoot({ xsd: { path: '/schemas' } })] })
 * class AppModule {}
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

  /** Nest 11's own cannot be called without options. */
  static override forRoot(options: XmlModuleOptions | void): DynamicModule {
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

  /** Nest awaits this just before it registers the routes. */
  configure(): Promise<void> {
    return this.app.start();
  }

  /** By now it has registered them. */
  onModuleInit(): void {
    this.app.checkWiring();
  }

  onApplicationShutdown(): void {
    this.app.stop();
  }
}
