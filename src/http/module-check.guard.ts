import { Inject, Injectable, Optional, type CanActivate, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';

/** `XmlModule` provides this to the whole app. */
export const XML_MODULE_PRESENT = 'nestjs-xml:present';

export function missingModule(): Error {
  return new Error(
    'nestjs-xml: a controller uses XML, but XmlModule is not imported. Add XmlModule to the imports of the root module.',
  );
}

/** The route decorators name this as a guard, which is what makes Nest create and initialise it. */
@Injectable()
export class ModuleCheckGuard implements CanActivate, OnModuleInit {
  constructor(
    @Optional() @Inject(XML_MODULE_PRESENT) private readonly isPresent?: boolean,
    @Optional() @Inject(HttpAdapterHost) private readonly host?: HttpAdapterHost,
  ) {}

  onModuleInit(): void {
    if (!this.isPresent && this.host?.httpAdapter) throw missingModule();
  }

  canActivate(): boolean {
    return true;
  }
}
