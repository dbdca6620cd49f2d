import { StreamableFile, type Type } from '@nestjs/common';
import { lineage } from '../unpromised/swagger-metadata.js';
import { bodyOf, responsesOf } from '../unpromised/swagger-operation.js';
import { pluginMetadata } from '../unpromised/swagger-plugin.js';
import { hasType } from '../model/type-source.js';
import type { ApiXmlResponseOptions } from './declarations.js';
import { formatOf } from './media-type.js';
import { ownStatus, type Handler } from '../unpromised/nest-metadata.js';
import { isErrorStatus, type Route } from './route.js';

/** What Swagger's decorators record of one response or body. */
export type SwaggerEntry = ApiXmlResponseOptions & {
  content?: Record<string, ApiXmlResponseOptions>;
  in?: string;
};

/** The entries of `@ApiResponse` for a handler, with those that SWC's plugin will add. */
export function swaggerResponses({
  controller,
  handler,
  method,
}: Pick<Route, 'controller' | 'handler' | 'method'>): Record<string, SwaggerEntry> {
  const own = responsesOf<SwaggerEntry>(handler);
  const planned = lineage(controller)
    .map((each) => pluginMetadata(each)[method] as SwaggerEntry | undefined)
    .findLast(Boolean);
  if (!planned?.type || Object.keys(own).some((status) => !isErrorStatus(status))) return own;
  return { [planned.status ?? ownStatus(handler)]: { type: planned.type }, ...own };
}

export function controllerResponses(controller: Type): Record<string, SwaggerEntry> {
  return responsesOf(controller);
}

export function swaggerBody(handler: Handler): (SwaggerEntry & { required?: boolean }) | undefined {
  return bodyOf(handler);
}

/** The part of an entry that gives its JSON a type. */
export function typeOf(entry: SwaggerEntry | undefined): SwaggerEntry | undefined {
  const json = Object.entries(entry?.content ?? {}).find(
    ([type]) => formatOf(type) === 'json',
  )?.[1];
  const source = entry && hasType(entry) ? entry : json;
  return source?.type === StreamableFile ? undefined : source;
}
