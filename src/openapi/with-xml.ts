import { hasNodeTypes, isSchema, statedNodeType, type Schema } from '../shape/schema.js';
import { addXmlToErrors } from './global-errors.js';

const DATA_KEYS = new Set(['example', 'examples', 'default', 'const', 'enum']);
const SCHEMA_MAPS = new Set([
  'properties',
  'patternProperties',
  '$defs',
  'schemas',
  'responses',
  'headers',
]);

/**
 * Returns a copy of an OpenAPI document with two changes. You need it only if one of them applies
 * to you, and calling it twice does no harm.
 *
 * - The errors that you added with `addGlobalResponse` list XML too.
 * - In OpenAPI 3.2, schemas have `nodeType` in place of `attribute`, `wrapped` and `x-nodeType`.
 *
 * @example
 * ```ts
 *   import type { INestApplication } from '@nestjs/common';
 *   import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
 *   import { withXml } from 'nestjs-xml';
 *
 *   function setUpDocs(app: INestApplication) {
 *     const config = new DocumentBuilder().setOpenAPIVersion('3.2.0').build();
 *     SwaggerModule.setup('docs', app, withXml(SwaggerModule.createDocument(app, config)));
 *   }
 * ```
 */
export function withXml<T extends { openapi: string }>(document: T): T {
  const result = copy(document, hasNodeTypes(document.openapi), false) as T & { paths?: object };
  addXmlToErrors(result);
  return result;
}

/** `isMap` says that the keys are the user's names, so that a property called `xml` is not an XML Object. */
function copy(node: unknown, rewrites: boolean, isMap: boolean): unknown {
  if (Array.isArray(node)) return node.map((item) => copy(item, rewrites, false));
  if (!isSchema(node) || Object.getPrototypeOf(node) !== Object.prototype) return node;
  const entries = Object.entries(node).map(([key, value]: [string, unknown]) => {
    const isData = !isMap && (DATA_KEYS.has(key) || (key.startsWith('x-') && key !== 'x-value'));
    return [key, copy(value, rewrites && !isData, !isMap && SCHEMA_MAPS.has(key))];
  });
  const result = Object.fromEntries(entries) as Schema;
  return rewrites && !isMap ? toNodeType(result) : result;
}

function toNodeType(schema: Schema): Schema {
  if (!isSchema(schema.xml)) return schema;
  const nodeType = statedNodeType(schema.xml);
  const xml = { ...schema.xml, ...(nodeType && { nodeType }) };
  delete xml.attribute;
  delete xml.wrapped;
  delete xml['x-nodeType'];
  return { ...schema, xml };
}
