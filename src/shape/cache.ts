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
  /** By the `idOf` their schemas, and their default namespace. */
  readonly objects = new Map<string, Built<ObjectNode>>();
  /** The components as `x-byKey` and `x-order` have rewritten them. */
  readonly rewritten = new Map<string, Schema>();
  private readonly components = new Map<string, { schema: Schema; order: string }>();
  private readonly commonParts = new WeakMap<Schema, Schema>();
  private readonly ids = new WeakMap<Schema, number>();
  private count = 0;

  /** Whether each name means the same component as it did in the Shapes before. If so, it must from now on. */
  admits(root: Schema, schemas: Schemas): boolean {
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

  /** The same text for the same schema objects. */
  idOf(schemas: readonly Schema[]): string {
    for (const schema of schemas) if (!this.ids.has(schema)) this.ids.set(schema, this.count++);
    return schemas.map((schema) => this.ids.get(schema)).join();
  }

  /** What a union says of all its members. The same object each time, so that recursion ends. */
  commonPart(union: Schema): Schema {
    const { properties, required } = union;
    const part = this.commonParts.get(union) ?? { properties, required };
    this.commonParts.set(union, part);
    return part;
  }
}
