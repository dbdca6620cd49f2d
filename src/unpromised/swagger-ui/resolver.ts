// Swagger UI expands every `$ref` of an operation or a schema when it is opened, which never ends on
// densely linked types. We rely on it doing so through `fn.resolveSubtree(document, path, options)`.
import { expand, resolveSchema } from './expand.js';
import { at, isNode, targetOf, type Json } from './json.js';
import { documentOf, type System } from './system.js';

const SCHEMAS = '#/components/schemas/';
/** Stands for a schema while the page's resolver has the rest of an operation. */
const HELD = 'x-nestjs-xml-held';

/** Keeps the page quick on large schemas, by expanding only their nearest levels. */
export function limitResolver(system: System): void {
  const resolve = system.fn.resolveSubtree;
  // The page logs what a plugin throws, and goes on.
  if (!resolve) throw new Error('swaggerUiPlugin of nestjs-xml needs Swagger UI 5.');
  const large = new WeakMap<Json, boolean>();

  system.fn.resolveSubtree = async (given, path, options) => {
    // The given document holds earlier results, which are cut already.
    const document = documentOf(system);
    if (!large.has(document)) large.set(document, isLarge(document));
    if (!large.get(document)) return resolve(given, path, options);

    if (path[0] === 'components' && path[1] === 'schemas') {
      const component = (name: string): unknown =>
        resolveSchema(document, { $ref: SCHEMAS + name });
      if (path.length > 2) return { spec: component(path[2]) };
      // The others are asked for one by one, as they are opened.
      const open = Object.keys(at(document, path) as Json)
        .filter((name) => system.layoutSelectors.isShown([...path, name], false))
        .map((name) => [name, component(name)]);
      return { spec: Object.fromEntries(open) as Json };
    }

    // The resolver gets no schemas, as that of OpenAPI 3.1 takes a millisecond for each object.
    // It does get an operation's whole path, which has parameters to pass on.
    const place = path.slice(0, 2);
    const held: unknown[] = [];
    const part = hold(document, at(document, place), held, []);
    if (part === undefined) return { spec: null };
    const alone = place.reduceRight((value, key) => ({ [key]: value }), part) as Json;
    const small = { ...document, paths: {}, webhooks: {}, components: {}, ...alone };
    const result = await resolve(small, path, options);
    return { ...result, spec: release(document, result.spec, held) };
  };
}

function isLarge(document: Json): boolean {
  const names = Object.keys(at(document, ['components', 'schemas']) ?? {});
  return names.some((name) => expand(document, { $ref: SCHEMAS + name }).isCut);
}

/** Copies a part of the document with its references expanded, and its schemas moved to `held`. */
function hold(document: Json, value: unknown, held: unknown[], above: unknown[]): unknown {
  if (!isNode(value)) return value;
  if (Array.isArray(value)) return value.map((item) => hold(document, item, held, above));
  const target = above.includes(value.$ref) ? undefined : targetOf(document, value.$ref);
  if (target) return hold(document, target, held, [...above, value.$ref]);
  const node: Json = {};
  for (const [key, child] of Object.entries(value)) {
    if (key === 'schema') node[key] = { [HELD]: held.push(child) - 1 };
    else if (child !== undefined) node[key] = hold(document, child, held, above);
  }
  if (isNode(node.content)) supplyExample(node.content);
  return node;
}

/** The page's own JSON example would end where the schema is cut, so it gets the XML one's data. */
function supplyExample(content: Json): void {
  const example = Object.values(content)
    .map((media) => at(media, ['x-exampleData']))
    .find((data) => data !== undefined);
  for (const [type, media] of Object.entries(content)) {
    if (example !== undefined && /json/.test(type) && isNode(media) && !media.examples)
      media.example ??= example;
  }
}

function release(document: Json, value: unknown, held: unknown[]): unknown {
  if (!isNode(value)) return value;
  if (Array.isArray(value)) return value.map((item) => release(document, item, held));
  if (HELD in value) return resolveSchema(document, held[value[HELD] as number]);
  return Object.fromEntries(
    Object.entries(value).map(([key, child]) => [key, release(document, child, held)]),
  );
}
