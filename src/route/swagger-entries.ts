import { StreamableFile, type Type } from '@nestjs/common';
import { formatOf } from '../common/media-type.js';
import { hasType } from '../model/type-source.js';
import type { ApiXmlResponseOptions } from '../options/route.js';
import { ownStatus, read, returnType, type Handler } from '../unpromised/nest/metadata.js';
import { lineage } from '../unpromised/swagger/metadata.js';
import { bodyOf, responsesOf } from '../unpromised/swagger/operation.js';
import { isPluginModel, pluginMetadata } from '../unpromised/swagger/plugin.js';
import { RESPONSES } from './metadata-keys.js';
import { isErrorStatus, type Route } from './route.js';

/** What Swagger's decorators record of one response or body. */
export type SwaggerEntry = ApiXmlResponseOptions & {
  content?: Record<string, Omit<ApiXmlResponseOptions, 'encoding'>>;
  in?: string;
};

/** The entries of `@ApiResponse` for a handler, with the one that the CLI plugin infers. */
export function swaggerResponses({
  controller,
  handler,
  method,
}: Pick<Route, 'controller' | 'handler' | 'method'>): Record<string, SwaggerEntry> {
  const own = responsesOf<SwaggerEntry>(handler);
  const planned =
    lineage(controller)
      .map((each) => pluginMetadata(each)[method] as SwaggerEntry | undefined)
      .findLast(Boolean) ?? withheldEntry(controller, handler, method);
  if (!planned?.type || Object.keys(own).some((status) => !isErrorStatus(status))) return own;
  return { [planned.status ?? ownStatus(handler)]: { type: planned.type }, ...own };
}

/** Under tsc the plugin takes any `@ApiXmlResponse` for the success response, and infers none. */
function withheldEntry(
  controller: Type,
  handler: Handler,
  method: string,
): SwaggerEntry | undefined {
  const own = String(ownStatus(handler));
  const declared = read<ApiXmlResponseOptions[]>(RESPONSES, handler) ?? [];
  const isUnstated = declared.every((each) => {
    const status = String(each.status ?? own);
    return isErrorStatus(status) || (status === own && !each.type && !hasType(each));
  });
  const type = returnType(controller, method);
  return declared.length > 0 && isUnstated && isPluginModel(type) ? { type } : undefined;
}

export function controllerResponses(controller: Type): Record<string, SwaggerEntry> {
  return responsesOf(controller);
}

export function swaggerBody(
  handler: Handler,
): (SwaggerEntry & { required?: boolean; encoding?: object }) | undefined {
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
