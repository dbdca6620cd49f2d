// Expands a schema's references as Swagger UI's resolver does, but only so far. We rely on `$$ref`
// naming an expanded schema, and on the page showing a `$ref` that is left, as it does in a cycle.
import { at, isNode, targetOf, type Json } from './json.js';

/** How many objects of a schema are expanded. */
export const EXPANDED_OBJECTS = 1000;

interface Reference {
  readonly node: Json;
  /** The references that were followed to get here. */
  readonly above: readonly string[];
  /** Whether it is expanded even past the limit. */
  readonly isNeeded: boolean;
}

/** Copies a schema with its references expanded, nearest first, up to the limit. */
export function expand(document: Json, schema: unknown): { schema: unknown; isCut: boolean } {
  const queue: Reference[] = [];
  let size = 0;
  let isCut = false;
  const copy = (value: unknown, above: readonly string[], isNeeded: boolean): unknown => {
    if (!isNode(value)) return value;
    if (Array.isArray(value)) return value.map((item) => copy(item, above, isNeeded));
    size++;
    const node: Json = {};
    for (const [key, child] of Object.entries(value)) {
      // An object that is shown has all its parts.
      const isPart = key === 'allOf' && (isNeeded || at(child, ['1']) !== undefined);
      node[key] = copy(child, above, isPart);
    }
    if (targetOf(document, node.$ref)) queue.push({ node, above, isNeeded });
    return node;
  };
  const result = copy(schema, [], true);
  for (const { node, above, isNeeded } of queue) {
    const ref = node.$ref as string;
    const target = targetOf(document, ref) as Json;
    if (above.includes(ref) || (size > EXPANDED_OBJECTS && !isNeeded)) {
      isCut ||= !above.includes(ref);
      if (target.type) node.type ??= target.type;
    } else {
      delete node.$ref;
      const parts = Array.isArray(node.allOf) ? (node.allOf as unknown[]) : [];
      node.allOf = [copy(target, [...above, ref], isNeeded), ...parts];
      node.$$ref = ref;
    }
  }
  return { schema: result, isCut };
}

/** The schema as the page is to get it: expanded, and with each `allOf` merged. */
export function resolveSchema(document: Json, schema: unknown): unknown {
  return flatten(expand(document, schema).schema);
}

function flatten(value: unknown): unknown {
  if (!isNode(value)) return value;
  if (Array.isArray(value)) return value.map(flatten);
  const node = Object.fromEntries(
    Object.entries(value).map(([key, child]) => [key, flatten(child)]),
  );
  const { allOf, ...own } = node;
  return Array.isArray(allOf) ? [...(allOf as unknown[]), own].reduce(merge) : node;
}

function merge(first: unknown, second: unknown): unknown {
  if (Array.isArray(first) && Array.isArray(second)) return [...new Set([first, second].flat())];
  if (!isNode(first) || !isNode(second)) return second;
  const both = Object.entries(second).map(([key, part]) => [key, merge(first[key], part)]);
  return { ...first, ...Object.fromEntries(both) };
}
