// A serializer does not say that it is one, and lets the stand-in for a stream pass unfiltered. We
// rely on its class's name or, as a minifier changes that, on the metadata of its decorator.
import * as common from '@nestjs/common';
import { hasZodSerializerSchema } from '../nestjs-zod/serializer.js';
import { keySetBy, read } from './metadata.js';

const SERIALIZE_OPTIONS = keySetBy(common.SerializeOptions({}));

/** Only Nest 12 has this one. It is known by its class, as a schema given to its constructor leaves no metadata. */
const SchemaSerializer = Reflect.get(common, 'StandardSchemaSerializerInterceptor') as
  common.Type | undefined;

/**
 * Whether a stream has to be collected into an array, for a serializer that may not filter it
 * otherwise. `ClassSerializerInterceptor` does not count, as `ItemSource` applies it to each item.
 *
 * @param interceptors the app's own that run on the route
 */
export function needsWholeList(
  interceptors: readonly object[],
  context: common.ExecutionContext,
): boolean {
  const others = interceptors.filter(
    (each) => !(each instanceof common.ClassSerializerInterceptor),
  );
  if (others.some(isSerializer)) return true;
  // Metadata does not tell which interceptor reads it, so any of them may.
  return others.length > 0 && [context.getHandler(), context.getClass()].some(hasSerializerSchema);
}

function isSerializer(interceptor: object): boolean {
  if (SchemaSerializer && interceptor instanceof SchemaSerializer) return true;
  const base = Object.getPrototypeOf(interceptor) as object | null;
  return base !== null && (/seriali[sz]/i.test(interceptor.constructor.name) || isSerializer(base));
}

function hasSerializerSchema(target: object): boolean {
  const options = read<{ schema?: object }>(SERIALIZE_OPTIONS, target);
  return options?.schema !== undefined || hasZodSerializerSchema(target);
}
