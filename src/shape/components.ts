import type { Schema, Schemas } from './schema.js';
import { stateNames } from './state-names.js';

/** The components as the root's `x-byKey` and `x-order` say to read them, each made when it is asked for. */
export function componentsFor(
  root: Schema,
  schemas: Schemas,
  plain?: ReadonlySet<Schema>,
): Schemas {
  const { 'x-byKey': byKey, 'x-order': orders = {} } = root.xml ?? {};
  if (!byKey && Object.keys(orders).length === 0) return schemas;
  const made = new Map<string, Schema>();
  const make = (name: string): Schema => {
    const given = schemas[name];
    const schema = Object.hasOwn(orders, name) ? inOrder(given, orders[name]) : given;
    return byKey && !plain?.has(given) ? stateNames(schema, schemas, name) : schema;
  };
  const components: Schemas = {};
  for (const name of Object.keys(schemas)) {
    const get = (): Schema | undefined => made.get(name) ?? made.set(name, make(name)).get(name);
    Object.defineProperty(components, name, { get, enumerable: true });
  }
  return components;
}

/** Properties that `keys` leaves out come last. */
export function inOrder(schema: Schema, keys: readonly string[]): Schema {
  const { properties = {} } = schema;
  const all = new Set([
    ...keys.filter((key) => Object.hasOwn(properties, key)),
    ...Object.keys(properties),
  ]);
  return {
    ...schema,
    properties: Object.fromEntries([...all].map((key) => [key, properties[key]])),
  };
}
