// We rely on how Swagger's decorators record an operation: responses by status, and the body among
// the parameters. We also rely on Swagger reading a handler's metadata anew for each document, and
// keeping none of it, so that a change can be taken back.
import type { Type } from '@nestjs/common';
import { DECORATORS } from '@nestjs/swagger';

const undos: (() => void)[] = [];

/** The options of each `@ApiResponse` on a handler or a controller, by status. */
export function responsesOf<T>(target: object): Record<string, T> {
  return (Reflect.getMetadata(DECORATORS.API_RESPONSE, target) ?? {}) as Record<string, T>;
}

/** The options of a handler's `@ApiBody`. */
export function bodyOf(handler: object): object | undefined {
  const parameters = Reflect.getMetadata(DECORATORS.API_PARAMETERS, handler) as
    { in?: string }[] | undefined;
  return parameters?.find((parameter) => parameter.in === 'body');
}

/** Changes a handler's metadata until `restoreOperations`. */
export function override<T>(
  handler: object,
  key: string,
  change: (before: T | undefined) => T,
): void {
  const before = Reflect.getMetadata(key, handler) as T | undefined;
  undos.push(() =>
    before === undefined
      ? Reflect.deleteMetadata(key, handler)
      : Reflect.defineMetadata(key, before, handler),
  );
  Reflect.defineMetadata(key, change(before), handler);
}

export function restoreOperations(): void {
  while (undos.length > 0) undos.pop()?.();
}

/** A response with no type of its own is published with its `content` as it is. */
export function setResponses(handler: object, responses: Record<string, object>): void {
  override(handler, DECORATORS.API_RESPONSE, () => responses);
}

export function addModels(handler: object, models: readonly Type[]): void {
  override<Type[]>(handler, DECORATORS.API_EXTRA_MODELS, (before = []) => [...before, ...models]);
}

/** Only `@ApiExtension` insists on `x-`: Swagger copies any key of its metadata to the operation. */
export function addToOperation(handler: object, fields: object): void {
  override<object>(handler, DECORATORS.API_EXTENSION, (before) => ({ ...before, ...fields }));
}

/** Sets the media types that Swagger gives to each of the handler's responses that has a type. */
export function setProduces(handler: object, types: readonly string[]): void {
  override(handler, DECORATORS.API_PRODUCES, () => types);
}
