import type { Schema, Schemas } from './schema.js';
import { stateNames } from './state-names.js';

/**
 * The components as the root's `x-byKey` and `x-order` say to read them, each made when it is asked for.
 *
 * @param made keeps them for other roots
 */
export function componentsFor(
  root: Schema,
  schemas: Schemas,
  made: Map<string, Schema>,
  plain?: ReadonlySet<Schema>,
): Schemas {
  const { 'x-byKey': byKey, 'x-order': orders = {} } = root.xml ?? {};
  if (!byKey && Object.keys(orders).length === 0) return schemas;
  const make = (name: string): Schema => {
    const given = schemas[name];
    const schema = Object.hasOwn(orders, name) ? inOrder(given, orders[name]) : given;
    return byKey && !plain?.has(given) ? stateNames(schema, schemas, name) : schema;
  };
  const components: Schemas = {};
  for (const name of Object.keys(schemas)) {
    const id = `${Boolean(byKey)} ${name}`;
    const get = (): Schema | undefined => made.get(id) ?? made.set(id, make(name)).get(id);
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
