import type { Type } from '@nestjs/common';
import type { Payload } from '../route/payload.js';
import type { Offer } from '../route/route.js';
import type { Schema } from '../shape/schema.js';
import type { DocumentSettings } from './document-build.js';
import { exampleData, jsonExamples, xmlExamples, type Examples } from './examples.js';
import { isCutShort } from './expanded-size.js';

export interface MediaType extends Examples {
  schema?: Schema;
}

export type Content = Record<string, MediaType>;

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
    ...xmlExamples(payload.options, payload, shape, wrap),
    // For `swaggerUiPlugin`. As the JSON example it would change the JSON half of the document.
    ...(!('example' in json || 'examples' in json) &&
      isCutShort(payload.model) && { 'x-exampleData': exampleData(shape, payload.direction) }),
  };
  return { content: contentOf(offer, json, xml), models };
}

export function contentOf(offer: Offer, json: MediaType, xml: MediaType): Content {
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
