import type { Type } from '@nestjs/common';
import { generateExample, writeExample } from '../codec/example/example.js';
import { sampleOf } from '../codec/example/sample.js';
import { setupError } from '../common/setup-error.js';
import type { NamedExample } from '../route/declarations.js';
import {
  ERROR_SCHEMA,
  errorExample,
  PROBLEM_SCHEMA,
  PROBLEM_TYPE,
  toProblem,
  type ErrorStyle,
} from '../route/error-schemas.js';
import type { Payload } from '../route/payload.js';
import type { Offer, RouteSettings } from '../route/route.js';
import { buildShape } from '../shape/build.js';
import { withDialect } from '../shape/dialect.js';
import type { Shape } from '../shape/nodes.js';
import type { Schema } from '../shape/schema.js';
import { errorComponent, problemComponent } from './error-components.js';
import { isCutShort } from './expanded-size.js';

/** What the docs need to know of the app. */
export interface DocumentSettings extends RouteSettings {
  readonly errors: ErrorStyle;
  /** Where the app serves the payload's XSD, if it does. */
  readonly xsdUrl?: (payload: Payload) => string | undefined;
}

interface Examples {
  example?: unknown;
  examples?: Record<string, NamedExample>;
}

export type Content = Record<string, Examples & { schema?: Schema; encoding?: object }>;

/** The media types of a response or body, and the classes that their schemas refer to. */
export interface Described {
  readonly content: Content;
  readonly models: readonly Type[];
}

export function describePayload(
  payload: Payload,
  offer: Offer,
  settings: DocumentSettings,
): Described {
  const { schema, xmlSchema, shape, models } = payload.model;
  const link = settings.xsdUrl?.(payload);
  const externalDocs = link
    ? { description: 'XML Schema (XSD)', url: link }
    : payload.options.externalDocs;
  const wrap = (data: unknown): unknown => payload.wrap(data);
  const json = { schema, ...jsonExamples(payload.options, wrap) };
  const xml = {
    schema: externalDocs
      ? { ...(xmlSchema.$ref ? { allOf: [xmlSchema] } : xmlSchema), externalDocs }
      : xmlSchema,
    ...xmlExamples(payload, shape, wrap),
    // For `swaggerUiPlugin`. As the JSON example it would change the JSON half of the document.
    ...(!('example' in json || 'examples' in json) &&
      isCutShort(payload.model) && { 'x-exampleData': exampleData(shape, payload.direction) }),
  };
  return { content: contentOf(offer, json, xml), models };
}

/**
 * An error status with no type of its own has the shape that the module gives to errors.
 *
 * @param isNamed whether it refers to components, which only a document that is being built can take
 */
export function describeError(
  status: string,
  payload: Payload,
  offer: Offer,
  { errors, models: { classes } }: DocumentSettings,
  isNamed: boolean,
): Described {
  const code = Number(status.replace('XX', '00')) || 500;
  const { example = errorExample(code), examples } = payload.options;
  const { where, direction, isExplicit } = payload;
  const given = { where, direction, isExplicit, options: examples ? { examples } : { example } };
  const isProblem = errors === 'problem';
  const schema = withDialect(isProblem ? PROBLEM_SCHEMA : ERROR_SCHEMA, payload.options);
  const forJson = errorComponent(classes);
  const forXml = isProblem ? problemComponent(classes) : forJson;
  const xml = {
    schema: isNamed ? withDialect(forXml.reference, payload.options) : schema,
    ...xmlExamples(given, buildShape(schema), (data) => (isProblem ? toProblem(data, code) : data)),
  };
  const json = {
    schema: forJson.reference,
    ...jsonExamples(given.options, (data) => data),
  };
  const xmlTypes = errors === false ? [] : isProblem ? [PROBLEM_TYPE] : offer.xmlTypes;
  const models = isNamed ? [forJson.model, forXml.model] : [];
  return { content: contentOf({ ...offer, xmlTypes }, json, xml), models };
}

function contentOf(offer: Offer, json: Content[string], xml: Content[string]): Content {
  const entries = offer.formats.flatMap((format) =>
    format === 'json'
      ? offer.jsonTypes.map((type) => [type, json])
      : offer.xmlTypes.map((type) => [type, xml]),
  );
  return Object.fromEntries([
    ...entries,
    ...offer.otherTypes.map((type) => [type, json]),
  ]) as Content;
}

function isXml(example: unknown): example is string {
  return typeof example === 'string' && /^\s*<[^]*>\s*$/.test(example);
}

function jsonExamples(
  { example, examples }: Examples,
  prepare: (data: unknown) => unknown,
): Examples {
  const named = Object.entries(examples ?? {}).filter(([, { value }]) => !isXml(value));
  if (example !== undefined && !isXml(example) && named.length > 0)
    named.unshift(['default', { value: example }]);
  const prepared = named.map(
    ([name, each]) =>
      [name, each.value === undefined ? each : { ...each, value: prepare(each.value) }] as const,
  );
  if (named.length > 0) return { examples: Object.fromEntries(prepared) };
  return example === undefined || isXml(example) ? {} : { example: prepare(example) };
}

const generated = { request: new WeakMap<Shape, string>(), response: new WeakMap<Shape, string>() };

const samples = { request: new WeakMap<Shape, unknown>(), response: new WeakMap<Shape, unknown>() };

function exampleData(shape: Shape, direction: Payload['direction']): unknown {
  const known = samples[direction];
  if (!known.has(shape)) {
    const text = JSON.stringify(sampleOf(shape, direction), (_, value: unknown) =>
      typeof value === 'bigint' ? Number(value) : value,
    );
    known.set(shape, JSON.parse(text ?? 'null'));
  }
  return known.get(shape);
}

function xmlExamples(
  payload: Pick<Payload, 'options' | 'where' | 'direction' | 'isExplicit'>,
  shape: Shape,
  prepare: (data: unknown) => unknown,
): Examples {
  const { example, examples } = payload.options;
  const write = (value: unknown): string =>
    isXml(value) ? value : writeExample(shape, prepare(value));
  try {
    const named = Object.entries(examples ?? {}).filter(([, { value }]) => value !== undefined);
    if (example !== undefined && named.length > 0) named.unshift(['default', { value: example }]);
    if (named.length > 0) {
      return {
        examples: Object.fromEntries(
          named.map(([name, each]) => [name, { ...each, value: write(each.value) }]),
        ),
      };
    }
    if (example !== undefined) return { example: write(example) };
  } catch (error) {
    // An example that was written for JSON alone must not stop the docs.
    if (payload.isExplicit)
      throw setupError(
        payload.where,
        `an example does not fit its type. ${(error as Error).message}`,
      );
  }
  const known = generated[payload.direction];
  if (!known.has(shape)) known.set(shape, generateExample(shape, payload.direction));
  return { example: known.get(shape) };
}
