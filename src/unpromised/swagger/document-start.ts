// Swagger tells no library which app a document is for. We rely on `SwaggerModule.createDocument`
// asking the app's adapter for its type first, on it listing a module's controllers with `values()`
// just before it reads them, and on it being synchronous.
import type { Type } from '@nestjs/common';
import type { AbstractHttpAdapter } from '@nestjs/core';

/** Runs `listener` as each document of this app begins, and whenever else the type is asked for. */
export function onCreateDocument(
  adapter: Pick<AbstractHttpAdapter, 'getType'>,
  listener: () => void,
): void {
  const type = adapter.getType();
  adapter.getType = () => {
    listener();
    return type;
  };
}

/** A module's controllers, as Nest's container holds them. */
export type Controllers = Map<unknown, { readonly metatype: unknown }>;

/** Runs `listener` just before Swagger reads these controllers, and whenever else they are listed. */
export function onListControllers(
  controllers: Controllers,
  listener: (types: Type[]) => void,
): void {
  const list = controllers.values.bind(controllers);
  const values: typeof list = () => {
    listener([...list()].flatMap(({ metatype }) => (metatype ? [metatype as Type] : [])));
    return list();
  };
  Object.defineProperty(controllers, 'values', {
    value: values,
    configurable: true,
    writable: true,
  });
}
