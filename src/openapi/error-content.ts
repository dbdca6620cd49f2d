// An error status with no type of its own has the shape that the module gives to errors.
import type { ErrorStyle } from '../options/module.js';
import {
  ERROR_SCHEMA,
  errorExample,
  PROBLEM_SCHEMA,
  PROBLEM_TYPE,
  toProblem,
} from '../route/error-schemas.js';
import type { Payload } from '../route/payload.js';
import type { Offer } from '../route/route.js';
import { buildShape } from '../shape/build.js';
import { withDialect } from '../shape/dialect.js';
import { contentOf, type Described, type MediaType } from './content.js';
import type { DocumentBuild } from './document-build.js';
import { jsonExamples, xmlExamples, type Examples } from './examples.js';

export function describeError(
  status: string,
  payload: Payload,
  offer: Offer,
  build: DocumentBuild,
): Described {
  const { errors } = build.settings;
  // A client generator makes a type of each inline schema, so these are components.
  const forJson = build.component('NestjsXmlError', ERROR_SCHEMA);
  const forXml =
    errors === 'problem' ? build.component('NestjsXmlProblem', PROBLEM_SCHEMA) : forJson;
  const json = {
    schema: forJson.reference,
    ...jsonExamples(examplesOf(status, payload), (data) => data),
  };
  const xml = {
    ...errorXml(status, payload, errors),
    schema: withDialect(forXml.reference, payload.options),
  };
  const content = contentOf({ ...offer, xmlTypes: errorTypes(errors, offer.xmlTypes) }, json, xml);
  return { content, models: [forJson.model, forXml.model] };
}

/** The XML of an error, with its schema inline. */
export function errorXml(status: string, payload: Payload, errors: ErrorStyle): MediaType {
  const isProblem = errors === 'problem';
  const schema = withDialect(isProblem ? PROBLEM_SCHEMA : ERROR_SCHEMA, payload.options);
  const prepare = (data: unknown): unknown => (isProblem ? toProblem(data, codeOf(status)) : data);
  return {
    schema,
    ...xmlExamples(examplesOf(status, payload), payload, buildShape(schema), prepare),
  };
}

export function errorTypes(errors: ErrorStyle, offered: readonly string[]): readonly string[] {
  return errors === false ? [] : errors === 'problem' ? [PROBLEM_TYPE] : offered;
}

function examplesOf(status: string, { options }: Payload): Examples {
  const { example = errorExample(codeOf(status)), examples } = options;
  return examples ? { examples } : { example };
}

function codeOf(status: string): number {
  return Number(status.replace('XX', '00')) || 500;
}
