import type { Bindings } from './namespaces.js';
import type { Node, ObjectNode } from './nodes.js';
import type { Schema, Schemas } from './schema.js';

/** A node, with the prefixes that a Shape must declare in order to use it. */
export interface Built<N extends Node> {
  readonly node: N;
  readonly bindings: Bindings;
}

/**
 * Lets the Shapes of one app share the node of each class, and so its writer and its reader. A Shape
 * is the same with a cache as without one.
 */
export class ShapeCache {
  /** Keyed by the `idOf` their schemas and their default namespace. */
  readonly objects = new Map<string, Built<ObjectNode>>();
  /** The components as `x-byKey` and `x-order` have rewritten them. */
  readonly rewritten = new Map<string, Schema>();
  private readonly components = new Map<string, { schema: Schema; order: string }>();
  private readonly commonParts = new WeakMap<Schema, Schema>();
  private readonly ids = new WeakMap<object, number>();
  private count = 0;

  /**
   * Records the components of a Shape that wants to use the cache. Returns false, and records nothing,
   * if an earlier Shape had another schema or another order of properties under one of their names.
   */
  tryAdd(root: Schema, schemas: Schemas): boolean {
    const orders = new Map(Object.entries(root.xml?.['x-order'] ?? {}));
    const entries = Object.entries(schemas).map(
      ([name, schema]) =>
        [name, { schema, order: JSON.stringify(orders.get(name) ?? []) }] as const,
    );
    const agrees = entries.every(([name, given]) => {
      const known = this.components.get(name) ?? given;
      return known.schema === given.schema && known.order === given.order;
    });
    if (agrees) for (const [name, given] of entries) this.components.set(name, given);
    return agrees;
  }

  /** The same text for the same values. Objects are compared by identity. */
  idOf(values: readonly unknown[]): string {
    const ids = values.map((value) => {
      if (typeof value !== 'object' || value === null) return JSON.stringify(value);
      if (!this.ids.has(value)) this.ids.set(value, this.count++);
      return `#${this.ids.get(value)}`;
    });
    return ids.join();
  }

  /** What a union says of all its members. The same object each time, so that recursion ends. */
  commonPart(union: Schema): Schema {
    const { properties, required } = union;
    const part = this.commonParts.get(union) ?? { properties, required };
    this.commonParts.set(union, part);
    return part;
  }
}
