import type { Doctype } from '../../shape/schema.js';
import type { QName } from '../../xsd/components/xsd-node.js';

/** An XSD simple type in OpenAPI's terms. */
export interface SimpleType {
  type: 'string' | 'integer' | 'number' | 'boolean';
  format?: string;
  /** All must match. */
  patterns: readonly string[];
  values?: Enumeration;
  minLength?: number;
  maxLength?: number;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: boolean;
  exclusiveMaximum?: boolean;
  totalDigits?: number;
  fractionDigits?: number;
  /** What happens to blanks before the other facets apply. */
  whiteSpace?: 'replace' | 'collapse';
  isHex?: boolean;
  /** Of a boolean: those of `true`, `1`, `false` and `0` that its patterns allow, if not all. */
  spellings?: readonly string[];
  example?: string;
  description?: string;
  /** Set for a space-separated list, whose lengths count items. */
  item?: SimpleType;
  members?: readonly SimpleType[];
}

export interface Enumeration {
  /** The XSD type's name, if it has one. */
  readonly name?: string;
  readonly values: readonly (string | number | boolean)[];
  /** The values are texts of a union, whose members may spell them in other ways. */
  readonly isOfUnion?: boolean;
}

export type ValueType =
  | { readonly kind: 'simple'; readonly simple: SimpleType }
  | { readonly kind: 'class'; readonly dto: Dto }
  /** Told apart by `xsi:type`. */
  | { readonly kind: 'union'; readonly members: readonly Dto[] }
  /** XML kept as a string. */
  | { readonly kind: 'raw' }
  /** An element of no type: its text, or its attributes and content. */
  | { readonly kind: 'any' }
  /** A map of the attributes that a wildcard allows. */
  | { readonly kind: 'attributes' };

export interface Property {
  readonly key: string;
  /** A group has no element of its own. */
  readonly role: 'attribute' | 'element' | 'text' | 'group';
  readonly name?: QName;
  /** The element around a list. */
  readonly wrapper?: string;
  readonly value: ValueType;
  readonly required: boolean;
  /** Set for a list. */
  readonly occurs?: { readonly min: number; readonly max: number };
  nullable?: boolean;
  readonly choice?: string;
  readonly description?: string;
  readonly default?: string;
  /** The text that an empty element stands for. */
  readonly whenEmpty?: string;
}

/** One generated class. */
export interface Dto {
  readonly name: string;
  base?: Dto;
  root?: QName;
  doctype?: Doctype;
  /** The `xsi:type` that it adds to its base. */
  tag?: QName;
  /** Of a root: a document that the schema accepts. */
  example?: string;
  description?: string;
  readonly properties: Property[];
}

export function propertiesOf(dto: Dto): Property[] {
  return [...(dto.base ? propertiesOf(dto.base) : []), ...dto.properties];
}
