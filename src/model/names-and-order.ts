// JSON shares the components, so what XML alone needs to know of them is said on the XML root.
import { isDeepStrictEqual } from 'node:util';
import { annotate } from '../shape/xml-object.js';
import { inOrder } from '../shape/components.js';
import { pinNames } from '../shape/state-names.js';
import type { Schema, Schemas } from '../shape/schema.js';
import { referencesIn } from './references.js';

const orders = new WeakMap<Schema, string[]>();

/** Remembers the order of a class's declarations, if its component has another. */
export function noteOrder(component: Schema, keys: readonly string[]): void {
  const [listed, declared] = [component, inOrder(component, keys)].map(({ properties = {} }) =>
    Object.keys(properties),
  );
  if (!isDeepStrictEqual(listed, declared)) orders.set(component, declared);
}

/** Adds `x-byKey` and `x-order` where a component that the root reaches needs them. */
export function withConventions(root: Schema, schemas: Schemas): Schema {
  const names = referencesIn(root);
  const reordered: [string, string[]][] = [];
  let byKey = false;
  for (const name of names) {
    if (!Object.hasOwn(schemas, name)) continue;
    const component = schemas[name];
    referencesIn(component, names);
    const order = orders.get(component);
    if (order) reordered.push([name, order]);
    byKey ||= !isDeepStrictEqual(pinNames(component, schemas, name), component);
  }
  if (!byKey && reordered.length === 0) return root;
  return annotate(root, {
    'x-byKey': byKey || undefined,
    'x-order': reordered.length > 0 ? Object.fromEntries(reordered) : undefined,
  });
}
