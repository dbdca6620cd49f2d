import type { Doctype } from '../../shape/schema.js';
import type { QName } from '../../xsd/components/xsd-node.js';
import type { OpenApiType } from '../types/openapi-type.js';

export type ValueType =
  | { readonly kind: 'simple'; readonly simple: OpenApiType }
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
  key: string;
  /** A group is a nested class whose properties are written with no element around them. */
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

/** What tells a class from others that wanted its name. */
export interface Origin {
  /** That of the element or type that the class stands for. */
  readonly namespace: string;
  /** Its name was taken, so it got a number. */
  readonly isNumbered: boolean;
}

/** One generated class. */
export interface Dto extends Origin {
  name: string;
  base?: Dto;
  root?: QName;
  /** For a class that is no root, the name that it had before a rename and keeps in XML. */
  xmlName?: string;
  doctype?: Doctype;
  /** Set for a subclass that only adds this `xsi:type` to its base. */
  tag?: QName;
  /** For a root class, a document that the schema accepts. */
  example?: string;
  description?: string;
  /** For the class of a group, the elements that it holds, in words. */
  groupContent?: string;
  readonly properties: Property[];
}

export function propertiesOf(dto: Dto): Property[] {
  return [...(dto.base ? propertiesOf(dto.base) : []), ...dto.properties];
}
