// What TypeScript declares and a schema cannot say. `model` finds it, and `codec.parse` uses it.

/** The type of a property, or of the items in it. An object literal's type lists its properties. */
export type DeclaredType = 'date' | 'bigint' | 'number' | DeclaredProperties | undefined;

/** By each key that a plain object may have for one. `key` is the one in the class. */
export type DeclaredProperties = ReadonlyMap<string, { key: string; type: DeclaredType }>;

export interface DeclaredClass {
  readonly type: new () => object;
  /**
   * A class with no decorator is `opaque` if it has methods or takes arguments, as `Decimal` does.
   * Otherwise it is `empty`, as for an XSD type with no content.
   */
  readonly kind: 'dto' | 'opaque' | 'empty';
  readonly properties: DeclaredProperties;
}

/** By the name of each one's component. */
export type DeclaredClasses = ReadonlyMap<string | undefined, DeclaredClass>;
