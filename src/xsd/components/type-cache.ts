import type { XsdNode } from './xsd-node.js';

/** Caches what is worked out for each type, and detects a type that is derived from itself. */
export class TypeCache<T> {
  /** `undefined` while a type is being worked out. */
  private readonly known = new Map<XsdNode, T | undefined>();

  /** @throws if `derive` comes back to the same type. */
  of(type: XsdNode, derive: () => T): T {
    const known = this.known.get(type);
    if (known) return known;
    if (this.known.has(type)) throw type.error('the type is derived from itself.');
    this.known.set(type, undefined);
    const derived = derive();
    this.known.set(type, derived);
    return derived;
  }
}
