import { isDeepStrictEqual } from 'node:util';
import type { Type } from '@nestjs/common';
import type { Schemas } from '../shape/schema.js';
import { beforeSwaggerReads } from '../unpromised/swagger/before-read.js';
import { generateNewSchemas } from '../unpromised/swagger/generate.js';
import { namedEnumsOf, schemaName, type NamedEnum } from '../unpromised/swagger/metadata.js';
import { isSameVersion, pluginVersion, type PluginVersion } from '../unpromised/swagger/plugin.js';
import { publishedKey } from './apply-decorators.js';
import type { Components } from './described-type.js';
import { hasOwnXmlHints } from './has-xml-hints.js';
import { adoptPluginTypes, declarationOrder } from './hints.js';
import { derivedModels, findModel, modelsUsedBy, reachableModels } from './known-models.js';
import { missingMetadataError } from './missing-metadata.js';
import { noteClass } from './names-and-order.js';
import { runPasses } from './passes.js';
import { referencesOf } from './references.js';
import { hasStoredSchema, removeOutdatedSchema, storeSchema } from './stored-schema.js';

/** What is kept of a class that has been resolved. */
interface Resolved {
  readonly version: PluginVersion;
  readonly uses: readonly Type[];
  readonly enums: readonly NamedEnum[];
  /** Its own component, and those of its named enums. Absent if it was resolved together with two classes or enums of one name. */
  readonly schemas?: Schemas;
}

/** Swagger calls our hooks on the classes while it generates their schemas for us, too. */
let isGenerating = false;

/** The schemas of one app's classes, with the XML decorators applied. Each class is resolved once. */
export class ClassSchemas {
  private resolved = new WeakMap<Type, Resolved>();
  private byRoot = new WeakMap<Type, Components>();

  /** @param appModels Swagger needs a class named only once in a whole app, so a `$ref` may mean any of these */
  constructor(readonly appModels: () => readonly Type[]) {}

  /** The class with this schema name, looked for among `nearby` first. */
  find(name: string, nearby: readonly Type[] = []): Type | undefined {
    return findModel(name, nearby) ?? findModel(name, this.appModels());
  }

  /**
   * The components of a class and of all that it refers to.
   *
   * @param nearby where references are looked up first: a route's `@ApiExtraModels`, or a codec's `schemas`
   */
  of(type: Type, nearby: Partial<Components> = {}): Components {
    const { models = [], schemas: given = {} } = nearby;
    this.forgetIfOutdated(this.byRoot.get(type)?.models ?? []);
    const cached = this.byRoot.get(type);
    if (cached) return cached;

    // What is made from a codec's own schemas is true for that codec alone.
    const isShared = Object.keys(given).length === 0;
    let components = this.generate(type, models, given, { reusesKnown: isShared });
    // If two classes or enums have one name, the schema that is known by it may be the other one's.
    const hasNamesakes = this.hasNamesakes(components.models);
    if (isShared && hasNamesakes)
      components = this.generate(type, models, given, { reusesKnown: false });
    this.rewrite(components);
    if (isShared) this.remember(type, components, hasNamesakes);
    return components;
  }

  private generate(
    type: Type,
    nearby: readonly Type[],
    given: Schemas,
    { reusesKnown }: { reusesKnown: boolean },
  ): Components {
    const schemas: Schemas = { ...given };
    const roots = [type];
    let derived: Map<string, Type> | undefined;
    for (const root of roots) {
      const added = reusesKnown ? this.missingSchemas(root, schemas) : swaggerSchemas(root, []);
      Object.assign(schemas, added);
      for (const name of Object.values(root === type ? schemas : added).flatMap(referencesOf)) {
        if (Object.hasOwn(schemas, name)) continue;
        const model = (derived ??= derivedModels(roots)).get(name) ?? this.find(name, nearby);
        if (model && !roots.includes(model)) roots.push(model);
      }
    }

    // Only now are all the classes known. If one has newer plugin metadata than its schema, start again.
    const models = this.reachable(roots);
    const hasChanged = catchUpWithPlugin(models);
    return this.forgetIfOutdated(models) || hasChanged
      ? this.generate(type, nearby, given, { reusesKnown })
      : { schemas, models };
  }

  /** What `schemas` lacks for a class: the schemas that are known, and new ones from Swagger for the rest. */
  private missingSchemas(type: Type, schemas: Schemas): Schemas {
    const known = this.knownSchemas(type);
    if (this.resolved.get(type)?.schemas) return known;
    const generated = swaggerSchemas(type, Object.keys({ ...schemas, ...known }));
    // The CLI plugin's properties show only once Swagger has read the class, and may lead to more.
    return { ...generated, ...this.knownSchemas(type) };
  }

  private knownSchemas(type: Type): Schemas {
    const known: Schemas = {};
    for (const model of this.reachable([type]))
      Object.assign(known, this.resolved.get(model)?.schemas);
    return known;
  }

  /** Whether two of the classes, or of their named enums, differ and have one name. */
  private hasNamesakes(models: readonly Type[]): boolean {
    const meanings = new Map<string, unknown>(models.map((model) => [schemaName(model), model]));
    if (meanings.size < models.length) return true;
    const enums = models.flatMap((model) => this.resolved.get(model)?.enums ?? namedEnumsOf(model));
    return enums.some(({ name, declaration }) => {
      if (!meanings.has(name)) meanings.set(name, declaration);
      return !isDeepStrictEqual(meanings.get(name), declaration);
    });
  }

  private reachable(roots: readonly Type[]): Type[] {
    return reachableModels(roots, (type) => this.resolved.get(type)?.uses ?? modelsUsedBy(type));
  }

  private rewrite({ schemas, models }: Components): void {
    // Of two classes with one name, Swagger publishes one. The other is left as it is.
    const byName = new Map(models.toReversed().map((model) => [schemaName(model), model]));
    const published = models.filter(
      (model) => schemas[schemaName(model)] && byName.get(schemaName(model)) === model,
    );
    const unstored = published.filter((model) => !hasStoredSchema(model));
    const hinted = unstored.filter(hasOwnXmlHints);
    runPasses(hinted, schemas);
    for (const model of hinted) {
      storeSchema(model, schemas[schemaName(model)]);
      storeBeforeSwaggerReads(model);
    }
    // A class that says nothing of XML is published as Swagger has it, in Swagger's order.
    const keysOf = (model: Type): string[] =>
      hasStoredSchema(model) ? [] : declarationOrder(model).map((key) => publishedKey(model, key));
    for (const model of published) noteClass(schemas[schemaName(model)], () => keysOf(model));
  }

  private remember(type: Type, components: Components, hasNamesakes: boolean): void {
    const { schemas, models } = components;
    const names = new Set(models.map(schemaName));
    const withEnums = (name: string): Schemas => {
      const enums = referencesOf(schemas[name]).filter((each) => !names.has(each));
      const known = [name, ...enums].filter((each) => Object.hasOwn(schemas, each));
      return Object.fromEntries(known.map((each) => [each, schemas[each]]));
    };
    for (const model of models.filter((each) => !this.resolved.get(each)?.schemas)) {
      const name = schemaName(model);
      const own = !hasNamesakes && Object.hasOwn(schemas, name) ? withEnums(name) : undefined;
      this.resolved.set(model, {
        version: pluginVersion(model),
        uses: modelsUsedBy(model),
        enums: namedEnumsOf(model),
        schemas: own,
      });
    }
    this.byRoot.set(type, components);
  }

  /** SWC's plugin metadata arrives late, and outdates what was made before it. */
  private forgetIfOutdated(models: readonly Type[]): boolean {
    const isOutdated = models.some((model) => {
      const resolved = this.resolved.get(model);
      return resolved !== undefined && !isSameVersion(model, resolved.version);
    });
    if (isOutdated) [this.resolved, this.byRoot] = [new WeakMap(), new WeakMap()];
    return isOutdated;
  }
}

function swaggerSchemas(type: Type, known: readonly string[]): Schemas {
  isGenerating = true;
  try {
    return Object.fromEntries(generateNewSchemas(type, known));
  } catch (error) {
    throw missingMetadataError(error, type) ?? error;
  } finally {
    isGenerating = false;
  }
}

/** Applies CLI plugin metadata that came after the decorators ran. Returns whether any class has changed. */
function catchUpWithPlugin(models: readonly Type[]): boolean {
  const unstored = models.filter((model) => !hasStoredSchema(model));
  return unstored
    .flatMap((model) => [adoptPluginTypes(model), removeOutdatedSchema(model)])
    .includes(true);
}

let latestAppModels: () => readonly Type[] = () => [];

/** For what has no app to ask: a codec, a pipe, and a class that no XML route uses. */
export const standaloneClasses = new ClassSchemas(() => latestAppModels());

/** Lets a `$ref` in `standaloneClasses` mean a class of this app, until another app takes its place. */
export function setLatestApp(appModels: () => readonly Type[]): void {
  latestAppModels = appModels;
}

/** Makes Swagger see a class's XML decorators even where no XML route uses the class. */
export function storeBeforeSwaggerReads(type: Type): void {
  beforeSwaggerReads(type, () => {
    if (isGenerating || hasStoredSchema(type)) return;
    try {
      standaloneClasses.of(type);
    } catch {
      // Its JSON docs do not depend on this, and any XML route that uses it reports the fault.
    }
  });
}
