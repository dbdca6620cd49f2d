// Swagger UI expands every `$ref` of an operation or a schema when it is opened, which never ends on
// densely linked types. We rely on it doing so through `fn.resolveSubtree(document, path, options)`,
// on `$$ref` naming an expanded schema, and on it showing a `$ref` that is left, as it does in a cycle.

type Json = Record<string, unknown>;
type Resolve = (document: Json, path: string[], options: unknown) => Promise<{ spec: unknown }>;

interface System {
  fn: { resolveSubtree: Resolve };
  specSelectors: { specJS(): Json };
  layoutSelectors: { isShown(path: string[], otherwise: boolean): boolean };
}

/**
 * Keeps the Swagger page quick on large schemas, by expanding only their nearest levels.
 *
 * @example
 * SwaggerModule.setup('docs', app, document, { swaggerOptions: { plugins: [swaggerUiPlugin] } });
 */
export function swaggerUiPlugin(): object {
  // Nest sends this function to the browser as text, so it can use nothing from outside itself.
  const BUDGET = 1000;
  const SCHEMAS = '#/components/schemas/';
  // Swagger 11 puts that text in with `replace`, which makes one dollar sign of two.
  const EXPANDED = `${String.fromCharCode(36, 36)}ref`;
  const HELD = 'x-nestjs-xml-held';

  // Methods, as compilers that keep names wrap a named inner function in a helper of their own.
  const page = {
    isNode(value: unknown): value is Json {
      return typeof value === 'object' && value !== null;
    },

    at(document: unknown, path: string[]): unknown {
      return path.reduce((node, key) => (page.isNode(node) ? node[key] : undefined), document);
    },

    target(document: Json, ref: unknown): Json | undefined {
      if (typeof ref !== 'string' || !ref.startsWith('#/')) return undefined;
      const keys = ref.split('/').map((key) => key.replace(/~1/g, '/').replace(/~0/g, '~'));
      const found =
        page.at(document, keys.slice(1)) ??
        page.at(document, keys.slice(1).map(decodeURIComponent));
      return page.isNode(found) ? found : undefined;
    },

    /** Copies a schema with its references expanded, nearest first, until the budget is spent. */
    expand(document: Json, schema: unknown): { schema: unknown; isCut: boolean } {
      const queue: { node: Json; above: string[]; isNeeded: boolean }[] = [];
      let size = 0;
      let isCut = false;
      const walk = {
        copy(value: unknown, above: string[], isNeeded: boolean): unknown {
          if (!page.isNode(value)) return value;
          if (Array.isArray(value)) return value.map((item) => walk.copy(item, above, isNeeded));
          size++;
          const node: Json = {};
          for (const [key, child] of Object.entries(value)) {
            // An object that is shown has all its parts.
            const isPart = key === 'allOf' && (isNeeded || page.at(child, ['1']) !== undefined);
            node[key] = walk.copy(child, above, isPart);
          }
          if (page.target(document, node.$ref)) queue.push({ node, above, isNeeded });
          return node;
        },
      };
      const result = walk.copy(schema, [], true);
      for (const { node, above, isNeeded } of queue) {
        const ref = node.$ref as string;
        const target = page.target(document, ref) as Json;
        if (above.includes(ref) || (size > BUDGET && !isNeeded)) {
          isCut ||= !above.includes(ref);
          if (target.type) node.type ??= target.type;
        } else {
          delete node.$ref;
          const parts = Array.isArray(node.allOf) ? (node.allOf as unknown[]) : [];
          node.allOf = [walk.copy(target, [...above, ref], isNeeded), ...parts];
          node[EXPANDED] = ref;
        }
      }
      return { schema: result, isCut };
    },

    /** Merges each `allOf`, as the page's own resolver does. */
    flatten(value: unknown): unknown {
      if (!page.isNode(value)) return value;
      if (Array.isArray(value)) return value.map((item) => page.flatten(item));
      const node = Object.fromEntries(
        Object.entries(value).map(([key, child]) => [key, page.flatten(child)]),
      );
      const { allOf, ...own } = node;
      if (!Array.isArray(allOf)) return node;
      return [...(allOf as unknown[]), own].reduce((all, part) => page.merge(all, part));
    },

    merge(first: unknown, second: unknown): unknown {
      if (Array.isArray(first) && Array.isArray(second))
        return [...new Set([first, second].flat())];
      if (!page.isNode(first) || !page.isNode(second)) return second;
      const both = Object.entries(second).map(([key, part]) => [key, page.merge(first[key], part)]);
      return { ...first, ...Object.fromEntries(both) };
    },

    show(document: Json, schema: unknown): unknown {
      return page.flatten(page.expand(document, schema).schema);
    },

    /** Copies a part of the document with its references expanded, and its schemas moved to `held`. */
    hold(document: Json, value: unknown, held: unknown[], above: unknown[]): unknown {
      if (!page.isNode(value)) return value;
      if (Array.isArray(value)) return value.map((item) => page.hold(document, item, held, above));
      const target = above.includes(value.$ref) ? undefined : page.target(document, value.$ref);
      if (target) return page.hold(document, target, held, [...above, value.$ref]);
      const node: Json = {};
      for (const [key, child] of Object.entries(value)) {
        if (key === 'schema') node[key] = { [HELD]: held.push(child) - 1 };
        else if (child !== undefined) node[key] = page.hold(document, child, held, above);
      }
      if (page.isNode(node.content)) page.supplyExample(node.content);
      return node;
    },

    /** The page's own JSON example would end where the schema is cut, so it gets the XML one's data. */
    supplyExample(content: Json): void {
      const example = Object.values(content)
        .map((media) => page.at(media, ['x-exampleData']))
        .find((data) => data !== undefined);
      for (const [type, media] of Object.entries(content)) {
        if (example !== undefined && /json/.test(type) && page.isNode(media) && !media.examples)
          media.example ??= example;
      }
    },

    release(document: Json, value: unknown, held: unknown[]): unknown {
      if (!page.isNode(value)) return value;
      if (Array.isArray(value)) return value.map((item) => page.release(document, item, held));
      if (HELD in value) return page.show(document, held[value[HELD] as number]);
      return Object.fromEntries(
        Object.entries(value).map(([key, child]) => [key, page.release(document, child, held)]),
      );
    },

    isLarge(document: Json): boolean {
      const names = Object.keys(page.at(document, ['components', 'schemas']) ?? {});
      return names.some((name) => page.expand(document, { $ref: SCHEMAS + name }).isCut);
    },
  };

  return {
    afterLoad(system: System): void {
      const resolve = system.fn.resolveSubtree;
      if (!resolve) throw new Error('swaggerUiPlugin of nestjs-xml needs Swagger UI 5.');
      const large = new WeakMap<Json, boolean>();

      system.fn.resolveSubtree = async (given, path, options) => {
        // The given document holds earlier results, which are cut already.
        const document = system.specSelectors.specJS();
        if (!large.has(document)) large.set(document, page.isLarge(document));
        if (!large.get(document)) return resolve(given, path, options);

        if (path[0] === 'components' && path[1] === 'schemas') {
          if (path.length > 2) return { spec: page.show(document, { $ref: SCHEMAS + path[2] }) };
          // The others are asked for one by one, as they are opened.
          const open = Object.keys(page.at(document, path) as Json)
            .filter((name) => system.layoutSelectors.isShown([...path, name], false))
            .map((name) => [name, page.show(document, { $ref: SCHEMAS + name })]);
          return { spec: Object.fromEntries(open) as Json };
        }

        // The resolver gets no schemas, as that of OpenAPI 3.1 takes a millisecond for each object.
        // It does get an operation's whole path, which has parameters to pass on.
        const place = path.slice(0, 2);
        const held: unknown[] = [];
        const part = page.hold(document, page.at(document, place), held, []);
        if (part === undefined) return { spec: null };
        const alone = place.reduceRight((value, key) => ({ [key]: value }), part) as Json;
        const small = { ...document, paths: {}, webhooks: {}, components: {}, ...alone };
        const result = await resolve(small, path, options);
        return { ...result, spec: page.release(document, result.spec, held) };
      };
    },
  };
}
