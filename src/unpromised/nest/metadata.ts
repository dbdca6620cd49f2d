// We rely on where Nest's decorators keep what they are told: as metadata of the handler or its
// controller, and for parameters in one record whose keys begin with their kind.
import {
  Body,
  Get,
  Header,
  HttpCode,
  Post,
  RawBody,
  Redirect,
  Render,
  RequestMethod,
  Res,
  Sse,
  UseInterceptors,
  type Type,
} from '@nestjs/common';

export type Handler = (...args: never[]) => unknown;

/** Nest does not export its metadata keys, so each is found by seeing what its decorator sets. */
export function keySetBy(
  decorator: MethodDecorator,
  isValue: (value: unknown) => boolean = () => true,
): unknown {
  const value = (): void => undefined;
  decorator({}, 'probe', { value });
  return Reflect.getOwnMetadataKeys(value).find((key) => isValue(Reflect.getMetadata(key, value)));
}

/** The key of a method's parameter metadata, and the prefix of this decorator's entries in it. */
export function parameterSetBy(decorator: ParameterDecorator): [key: unknown, prefix: string] {
  const probe = class {};
  decorator(probe.prototype, 'probe', 0);
  const [key] = Reflect.getOwnMetadataKeys(probe, 'probe') as unknown[];
  return [
    key,
    Object.keys(Reflect.getMetadata(key, probe, 'probe') as object)[0].replace(/0$/, ''),
  ];
}

export const KEYS = {
  path: keySetBy(Get('probe'), (value) => value === 'probe'),
  method: keySetBy(Post(), (value) => value === RequestMethod.POST),
  status: keySetBy(HttpCode(299)),
  headers: keySetBy(Header('a', 'b')),
  redirect: keySetBy(Redirect('/')),
  render: keySetBy(Render('view')),
  sse: keySetBy(Sse(), (value) => value === true),
  interceptors: keySetBy(UseInterceptors({ intercept: (_, next) => next.handle() })),
};
const [PARAMETERS, BODY] = parameterSetBy(Body());
const [, RAW_BODY] = parameterSetBy(RawBody());
const [, RESPONSE] = parameterSetBy(Res());
const PASSTHROUGH = ((): unknown => {
  const probe = class {};
  Res({ passthrough: true })(probe.prototype, 'probe', 0);
  return Reflect.getOwnMetadataKeys(probe, 'probe').find((key) => key !== PARAMETERS);
})();

export function read<T>(key: unknown, target: object): T | undefined {
  return Reflect.getMetadata(key, target) as T | undefined;
}

/** A list that both a controller and its handler may add to, such as that of `@ApiProduces`. */
export function readList<T>(key: unknown, controller: Type, handler: Handler): T[] {
  return [controller, handler].flatMap((target) => read<T[]>(key, target) ?? []);
}

/** A controller's HTTP handlers, inherited ones too, by method name. */
export function handlersOf(controller: Type): Map<string, Handler> {
  const handlers = new Map<string, Handler>();
  const seen = new Set(['constructor']);
  for (
    let holder = controller.prototype as object | null;
    holder;
    holder = Object.getPrototypeOf(holder) as object | null
  ) {
    for (const name of holder === Object.prototype ? [] : Object.getOwnPropertyNames(holder)) {
      const value: unknown = seen.has(name)
        ? undefined
        : Object.getOwnPropertyDescriptor(holder, name)?.value;
      seen.add(name);
      if (typeof value === 'function' && read(KEYS.path, value) !== undefined)
        handlers.set(name, value as Handler);
    }
  }
  return handlers;
}

/** The status that Nest gives the handler's result. */
export function ownStatus(handler: Handler): number {
  return (
    read<number>(KEYS.status, handler) ??
    (read(KEYS.method, handler) === RequestMethod.POST ? 201 : 200)
  );
}

export function fixedContentType(handler: Handler): string | undefined {
  const headers = read<{ name: string; value: unknown }[]>(KEYS.headers, handler) ?? [];
  const value = headers.find(({ name }) => name.toLowerCase() === 'content-type')?.value;
  return typeof value === 'string' ? value : undefined;
}

interface Parameter {
  index: number;
  data?: unknown;
  schema?: object;
  pipes?: unknown[];
}

export function parametersOf(controller: Type, method: string, prefix: string): Parameter[] {
  const all = (Reflect.getMetadata(PARAMETERS, controller, method) ?? {}) as Record<
    string,
    Parameter
  >;
  return Object.entries(all).flatMap(([key, parameter]) =>
    key.startsWith(prefix) ? [parameter] : [],
  );
}

/** The type and schema of the parameter that takes the whole body. */
export function bodyParameter(
  controller: Type,
  method: string,
): { type: unknown; standardSchema?: object } | undefined {
  const body = parametersOf(controller, method, BODY).find(({ data }) => data === undefined);
  const types = Reflect.getMetadata('design:paramtypes', controller.prototype as object, method) as
    unknown[] | undefined;
  return body && { type: types?.[body.index], standardSchema: body.schema };
}

/** Whether a parameter takes the body, or a part of it. */
export function takesBody(controller: Type, method: string): boolean {
  return parametersOf(controller, method, BODY).length > 0;
}

export function takesRawBody(controller: Type, method: string): boolean {
  return parametersOf(controller, method, RAW_BODY).length > 0;
}

export function takesResponse(controller: Type, method: string): boolean {
  return parametersOf(controller, method, RESPONSE).length > 0;
}

/** Whether the handler sends its reply itself, past all interceptors. */
export function sendsItself(controller: Type, method: string): boolean {
  return takesResponse(controller, method) && !Reflect.getMetadata(PASSTHROUGH, controller, method);
}

export function returnType(controller: Type, method: string): unknown {
  return Reflect.getMetadata('design:returntype', controller.prototype as object, method);
}
