import { Inject, Module, Optional } from '@nestjs/common';
import {
  ApplicationConfig,
  HttpAdapterHost,
  InitializeOnPreviewAllowlist,
  ModulesContainer,
} from '@nestjs/core';
import { resolveOptions, type XmlModuleOptions } from '../options/module.js';
import { XmlApp } from './xml-app.js';

export const OPTIONS = 'nestjs-xml:options';

/**
 * Lets an app in preview mode document its XML. `XmlModule` itself must not be made there, as its
 * options may come from a factory whose dependencies are not made either.
 */
@Module({})
export class XmlPreviewModule {
  constructor(
    @Inject(ApplicationConfig) config: ApplicationConfig,
    @Inject(HttpAdapterHost) host: HttpAdapterHost,
    @Inject(ModulesContainer) modules: ModulesContainer,
    @Optional() @Inject(OPTIONS) options?: XmlModuleOptions | null,
  ) {
    // With `forRootAsync` the options are not known in preview mode, and the defaults might document XML wrongly.
    const isUnknown =
      !options && [...modules.values()].some((each) => each.providers.get(OPTIONS)?.inject);
    if (!isUnknown) XmlApp.of(resolveOptions(options ?? undefined), config, host, modules);
  }
}

InitializeOnPreviewAllowlist.add(XmlPreviewModule);
