/** A simple type in OpenAPI's terms, from which a property's schema and validators are printed. */
export interface OpenApiType {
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
  /** What happens to whitespace before the other facets apply. */
  whiteSpace?: 'replace' | 'collapse';
  isHex?: boolean;
  /** For a boolean, which of `true`, `1`, `false` and `0` its patterns allow, if not all. */
  spellings?: readonly string[];
  example?: string;
  description?: string;
  /** Set for a space-separated list, whose lengths count items. */
  item?: OpenApiType;
  members?: readonly OpenApiType[];
}

export interface Enumeration {
  /** The XSD type's name, if it has one. */
  readonly name?: string;
  readonly values: readonly (string | number | boolean)[];
  /** The values are texts of a union, whose members may spell them in other ways. */
  readonly isOfUnion?: boolean;
}
