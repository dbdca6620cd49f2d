// The one place that knows which keywords of a schema hold other schemas.
import { isSchema, type Schema } from './schema.js';

const KEYWORDS = [
  'items',
  'prefixItems',
  'properties',
  'additionalProperties',
  'allOf',
  'oneOf',
  'anyOf',
] as const;

export type Keyword = (typeof KEYWORDS)[number];

/** @param key the name of a property, the index in a list, or `''` for a keyword that holds one schema */
type Rewrite = (subschema: Schema, key: string, keyword: Keyword) => Schema;

/**
 * A copy of the schema with the schemas directly inside it rewritten. References are not followed.
 *
 * @param rewrites one function for all keywords, or one for each keyword that is to change
 */
export function mapSubschemas(
  schema: Schema,
  rewrites: Rewrite | Partial<Record<Keyword, Rewrite>>,
): Schema {
  const result: Record<string, unknown> = { ...schema };
  for (const keyword of KEYWORDS) {
    const held: unknown = schema[keyword];
    const rewrite = typeof rewrites === 'function' ? rewrites : rewrites[keyword];
    if (!rewrite || typeof held !== 'object' || held === null) continue;
    const one = (value: unknown, key: string): unknown =>
      isSchema(value) ? rewrite(value, key, keyword) : value;
    if (holdsOne(keyword)) result[keyword] = one(held, '');
    else if (Array.isArray(held)) result[keyword] = held.map((each, at) => one(each, String(at)));
    else
      result[keyword] = Object.fromEntries(
        Object.entries(held).map(([key, each]) => [key, one(each, key)]),
      );
  }
  return result;
}

/** The schemas directly inside a schema. */
export function subschemasOf(schema: Schema): Schema[] {
  return KEYWORDS.flatMap((keyword): unknown[] =>
    holdsOne(keyword) ? [schema[keyword]] : Object.values(schema[keyword] ?? {}),
  ).filter(isSchema);
}

/** The schema at a place that `mapSubschemas` has named. */
export function subschemaAt(schema: Schema, key: string, keyword: Keyword): Schema | undefined {
  const held = schema[keyword] as Record<string, unknown> | undefined;
  const found = holdsOne(keyword) ? held : held?.[key];
  return isSchema(found) ? found : undefined;
}

function holdsOne(keyword: Keyword): boolean {
  return keyword === 'items' || keyword === 'additionalProperties';
}
