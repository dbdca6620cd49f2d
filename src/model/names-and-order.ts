// A class without XML decorators keeps the component that Swagger gives it, as JSON uses it too.
// What XML needs to know of such a component is said on the root's XML Object instead.
import { isDeepStrictEqual } from 'node:util';
import { inOrder } from '../shape/components.js';
import type { Schema, Schemas } from '../shape/schema.js';
import { stateNames } from '../shape/state-names.js';
import { annotate } from '../shape/xml-object.js';
import { keepReferences, referencesIn, referencesOf } from './references.js';

/** What XML needs to know of a component, and the component does not say. */
interface Needs {
  /** The order of its class's declarations, if the component has another. */
  readonly order?: string[];
  /** Whether a property would be named after its class, where it should go by its key. */
  byKey?: boolean;
}

/**
 * Remembered only for the components of classes. A hand-written schema may be used again beside
 * other components, where its references would mean something else.
 */
const ofClasses = new WeakMap<Schema, Needs>();

/** @param declared gives the keys in the order that XML is to have them */
export function noteClass(component: Schema, declared: () => readonly string[]): void {
  if (ofClasses.has(component)) return;
  keepReferences(component);
  const [listed, order] = [component, inOrder(component, declared())].map(({ properties = {} }) =>
    Object.keys(properties),
  );
  ofClasses.set(component, isDeepStrictEqual(listed, order) ? {} : { order });
}

/** Adds `x-byKey` and `x-order` where a component that the root reaches needs them. */
export function withNamesAndOrder(root: Schema, schemas: Schemas): Schema {
  const names = referencesIn(root);
  const reordered: [string, string[]][] = [];
  let byKey = false;
  for (const name of names) {
    if (!Object.hasOwn(schemas, name)) continue;
    const component = schemas[name];
    for (const next of referencesOf(component)) names.add(next);
    const needs = ofClasses.get(component) ?? {};
    if (needs.order) reordered.push([name, needs.order]);
    byKey ||= needs.byKey ??= !isDeepStrictEqual(stateNames(component, schemas, name), component);
  }
  if (!byKey && reordered.length === 0) return root;
  return annotate(root, {
    'x-byKey': byKey || undefined,
    'x-order': reordered.length > 0 ? Object.fromEntries(reordered) : undefined,
  });
}
