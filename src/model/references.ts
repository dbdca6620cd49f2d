import { componentName, type Schema } from '../shape/schema.js';

/** The names of the components that a schema refers to. */
export function referencesIn(schema: object, names = new Set<string>()): Set<string> {
  for (const [key, value] of Object.entries(schema) as [string, unknown][]) {
    const name = key === '$ref' && typeof value === 'string' ? componentName(value) : undefined;
    if (name !== undefined) names.add(name);
    else if (
      Array.isArray(value) ||
      (typeof value === 'object' && value && Object.getPrototypeOf(value) === Object.prototype)
    )
      referencesIn(value, names);
  }
  return names;
}

const kept = new WeakMap<Schema, readonly string[]>();

/** Spares `referencesOf` the walk through a component that will not change. */
export function keepReferences(component: Schema): void {
  kept.set(component, referencesOf(component));
}

export function referencesOf(component: Schema): readonly string[] {
  return kept.get(component) ?? [...referencesIn([component])];
}

/** A copy of a schema, which must be plain JSON, with another text in each `$ref`. */
export function renameReferences<T extends object>(schema: T, rename: (ref: string) => string): T {
  return JSON.parse(JSON.stringify(schema), (key, value: unknown) =>
    key === '$ref' && typeof value === 'string' ? rename(value) : value,
  ) as T;
}
