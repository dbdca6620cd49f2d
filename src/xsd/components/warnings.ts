import type { XsdNode } from './xsd-node.js';

/**
 * Warnings about what could not be imported. A large schema has the same problem in hundreds of
 * places, so each kind is reported once.
 */
export class SchemaWarnings {
  private readonly kinds = new Map<string, { first: string; places: Set<object> }>();

  /** Texts that differ only in their quoted names are of one kind. */
  add(node: XsdNode, text: string): void {
    const id = text.replace(/"[^"]*"/g, '""');
    const kind = this.kinds.get(id) ?? { first: `${node.where}: ${text}.`, places: new Set() };
    this.kinds.set(id, kind);
    kind.places.add(node.tree);
  }

  *[Symbol.iterator](): Iterator<string> {
    for (const { first, places } of this.kinds.values())
      yield places.size > 1 ? `${first} This is the first of ${places.size} places.` : first;
  }
}
