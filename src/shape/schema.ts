import type { RoundingMode } from '../options/property.js';

export type NodeType = 'element' | 'attribute' | 'text' | 'cdata' | 'none';

export interface Doctype {
  systemId: string;
  publicId?: string;
}

/** OpenAPI's XML Object, with the extensions that docs/openapi.md lists. */
export interface XmlObject {
  name?: string;
  namespace?: string;
  prefix?: string;
  attribute?: boolean;
  wrapped?: boolean;
  nodeType?: NodeType;
  'x-nodeType'?: NodeType;
  /** How AutoRest and Azure's Swagger 2.0 files say that a property is its element's text. */
  'x-ms-text'?: boolean;
  'x-cdata'?: boolean;
  'x-fractionDigits'?: number;
  'x-roundingMode'?: RoundingMode;
  'x-booleans'?: readonly [string, string] | 'presence';
  'x-dateFormat'?: string;
  'x-timeZone'?: string;
  'x-list'?: boolean | string;
  'x-raw'?: boolean;
  'x-key'?: string;
  'x-choice'?: string;
  'x-unqualified'?: boolean;
  'x-namespaces'?: Record<string, string>;
  'x-schemaLocation'?: string;
  'x-elementSchemaLocation'?: string;
  'x-noNamespaceSchemaLocation'?: string;
  'x-stylesheet'?: { href: string; type: string };
  'x-instructions'?: Record<string, string>;
  'x-doctype'?: Doctype;
  'x-encoding'?: string;
  'x-standalone'?: boolean;
  'x-selfClosing'?: boolean;
  'x-value'?: Schema;
  'x-anyAttribute'?: boolean;
  'x-default'?: string;
  'x-ignore'?: boolean;
  'x-alias'?: string;
  'x-keys'?: Schema;
  'x-restated'?: string[];
  'x-byKey'?: boolean;
  'x-order'?: Record<string, string[]>;
}

/** The keywords of an OpenAPI 3.0, 3.1 or 3.2 Schema Object that bear on XML. */
export interface Schema {
  $ref?: string;
  type?: string | string[];
  xml?: XmlObject;
  nullable?: boolean;
  /** Swagger 2.0 has no `nullable`, and its tools use this. */
  'x-nullable'?: boolean;
  definitions?: Schemas;
  allOf?: Schema[];
  oneOf?: Schema[];
  anyOf?: Schema[];
  discriminator?: { propertyName: string; mapping?: Record<string, string> };
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: boolean | Schema;
  patternProperties?: Record<string, Schema>;
  items?: Schema | boolean;
  prefixItems?: Schema[];
  minItems?: number;
  maxItems?: number;
  uniqueItems?: boolean;
  enum?: unknown[];
  const?: unknown;
  format?: string;
  contentEncoding?: string;
  pattern?: string;
  minLength?: number;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number | boolean;
  exclusiveMaximum?: number | boolean;
  multipleOf?: number;
  description?: string;
  deprecated?: boolean;
  externalDocs?: { url: string; description?: string };
  example?: unknown;
  examples?: unknown;
  /** A whole document, which the importer has made to suit the XSD. */
  'x-xml-example'?: unknown;
  default?: unknown;
  readOnly?: boolean;
  writeOnly?: boolean;
}

export type Schemas = Record<string, Schema>;

export const COMPONENTS = '#/components/schemas/';

/** The name in a reference to `components.schemas`, if it is one. */
export function componentName(ref: string): string | undefined {
  const name = ref.slice(COMPONENTS.length);
  return ref.startsWith(COMPONENTS) && !name.includes('/') ? unescapePointer(name) : undefined;
}

export function unescapePointer(segment: string): string {
  if (!/[%~]/.test(segment)) return segment;
  const decoded = segment.replace(/(%[0-9a-f]{2})+/gi, decodeURIComponent);
  return decoded.replaceAll('~1', '/').replaceAll('~0', '~');
}

export function isSchema(value: unknown): value is Schema {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether a document of this version has the `nodeType` rules. */
export function hasNodeTypes(openapi: string): boolean {
  const [major, minor] = openapi.split('.').map(Number);
  return major > 3 || (major === 3 && minor >= 2);
}

/** The node type that an XML Object states, in whichever vocabulary. */
export function statedNodeType(xml: XmlObject): NodeType | undefined {
  if (xml.nodeType ?? xml['x-nodeType']) return xml.nodeType ?? xml['x-nodeType'];
  if (xml.attribute) return 'attribute';
  if (xml['x-ms-text']) return 'text';
  return xml.wrapped ? 'element' : undefined;
}
