import { writeExample } from '../codec/example/example.js';
import type { Direction } from '../shape/occurs.js';
import { differences } from '../codec/verify.js';
import { formatOf } from '../common/media-type.js';
import { buildShape } from '../shape/build.js';
import { unescapePointer, type Schema, type Schemas } from '../shape/schema.js';

/** Any OpenAPI 3 document, such as the one that `SwaggerModule.createDocument` returns. */
export interface OpenApiDocument {
  openapi: string;
  paths?: object;
  components?: object;
}

export interface MediaTypeObject {
  schema?: Schema;
  example?: unknown;
  examples?: Record<string, { value?: unknown; serializedValue?: string }>;
}

export interface Operation {
  /** Such as `GET /products/{id}`. */
  readonly label: string;
  readonly method: string;
  readonly template: string;
  readonly requestBody?: object;
  readonly responses?: Record<string, object>;
}

const METHODS = [
  'get',
  'put',
  'post',
  'delete',
  'options',
  'head',
  'patch',
  'trace',
  'query',
  'search',
];

export function operationsOf(document: OpenApiDocument): Operation[] {
  return Object.entries(document.paths ?? {}).flatMap(([template, item]: [string, object]) =>
    Object.entries(resolve(document, item))
      .filter(([method]) => METHODS.includes(method))
      .map(([method, operation]: [string, object]) => ({
        ...operation,
        method,
        template,
        label: `${method.toUpperCase()} ${template}`,
      })),
  );
}

/** The XML media types of a response or a request body. */
export function xmlContentOf(
  document: OpenApiDocument,
  holder: object | undefined,
): [string, MediaTypeObject][] {
  const { content = {} } = resolve<{ content?: Record<string, MediaTypeObject> }>(
    document,
    holder ?? {},
  );
  return Object.entries(content).flatMap(([type, media]) =>
    formatOf(type) === 'xml' ? [[type, resolve(document, media)]] : [],
  );
}

/** Follows a Reference Object within the document. */
export function resolve<T extends object>(document: OpenApiDocument, node: T): T {
  const seen = new Set<object>();
  for (let ref; typeof (ref = Reflect.get(node, '$ref') as unknown) === 'string'; seen.add(node)) {
    const keys = ref.split('/').slice(1).map(unescapePointer);
    const target = keys.reduce<unknown>(
      (holder, key) => Reflect.get(Object(holder) as object, key),
      document,
    );
    if (!ref.startsWith('#/') || !target || seen.has(target))
      throw new Error(
        `The reference "${ref}" leads nowhere in the document. If it names a class, list that in @ApiExtraModels().`,
      );
    node = target as T;
  }
  return node;
}

/** An example that is given as data, not as text or bytes, is written first. */
export function problemsOf(
  document: OpenApiDocument,
  { schema = {} }: MediaTypeObject,
  given: unknown,
  direction: Direction,
): string[] {
  const { schemas } = (document.components ?? {}) as { schemas?: Schemas };
  try {
    const shape = buildShape(schema, { schemas, openapi: document.openapi });
    const isXml = typeof given === 'string' || given instanceof Uint8Array;
    return differences(shape, isXml ? given : writeExample(shape, given), direction);
  } catch (error) {
    return [(error as Error).message];
  }
}
