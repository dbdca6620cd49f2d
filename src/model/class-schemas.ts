import type { Type } from '@nestjs/common';
import { generateSchema } from '@nestjs/swagger';
import { setupError } from '../common/setup-error.js';
import { annotate } from '../shape/xml-object.js';
import { toName } from '../shape/names.js';
import { pinNamesSparingly } from '../shape/state-names.js';
import type { Schema, Schemas } from '../shape/schema.js';
import { exposedName } from '../unpromised/class-transformer/expose.js';
import { beforeSwaggerReads } from '../unpromised/swagger/before-read.js';
import {
  lineage,
  propertyKeys,
  propertyMetadata,
  schemaName,
} from '../unpromised/swagger/metadata.js';
import { pluginFactory } from '../unpromised/swagger/plugin.js';
import { addOverlay, type Overlay } from '../unpromised/swagger/schema-overlay.js';
import { applyHints } from './apply-decorators.js';
import { applyDefaults, hasDefaults, withWrapper } from './class-defaults.js';
import { noteOrder } from './names-and-order.js';
import type { Components } from './described-type.js';
import { hasOwnXmlHints } from './has-xml-hints.js';
import { adoptPluginTypes, declarationOrder, propertyHints, rootHints } from './hints.js';
import { derivedModels, findModel, reachableModels } from './known-models.js';
import { referencesIn } from './references.js';
import { restate } from './repeat-names.js';

interface Finished {
  readonly overlay: Overlay;
  readonly originalXml: unknown;
  /** SWC's plugin metadata arrives late, and outdates what was made before it. */
  factories: unknown[] | undefined;
}

const FINISHED = 'nestjs-xml:finished';
const cache = new WeakMap<Type, Components>();
/** The classes that say nothing of XML, and are left as they are, with their plugin metadata. */
const plain = new WeakMap<Type, unknown[]>();
let isGenerating = false;

/**
 * Generates the schemas of a class and all it refers to, with the XML decorators applied. They
 * are also stored on the classes, so that Swagger publishes the very schemas that the codec uses.
 */
export function classSchemas(
  type: Type,
  { models: nearby = [], schemas: given = {} }: Partial<Components> = {},
): Components {
  const cached = cache.get(type);
  if (cached?.models.every(isFinished)) return cached;

  let components = generate([type], nearby, given);
  const unfinished = components.models.filter((model) => !isFinished(model));
  if (unfinished.filter(reopen).length > 0) components = generate([type], nearby, given);

  const { schemas, models } = components;
  // Of two classes with one name, Swagger publishes one. Leave the other as it is.
  const names = models.map(schemaName);
  const published = models.filter((_, at) => schemas[names[at]] && names.indexOf(names[at]) === at);
  const hinted = new Set(published.filter(hasOwnXmlHints));
  const todo = [...hinted].filter((model) => !isFinished(model));
  for (const model of todo)
    schemas[schemaName(model)] = decorate(model, schemas[schemaName(model)]);
  for (const model of todo) {
    const name = schemaName(model);
    schemas[name] = applyDefaults(schemas[name], rootHints(model), schemas, model.name);
  }
  for (const model of todo)
    schemas[schemaName(model)] = pinNamesSparingly(schemas[schemaName(model)], schemas, model.name);
  for (const model of todo) {
    const name = schemaName(model);
    schemas[name] = restate(schemas[name], schemas, model.name);
    finish(model, schemas[name]);
  }
  for (const model of published.filter((each) => !hinted.has(each))) {
    const keys = declarationOrder(model).map((key) => publishedKey(model, key));
    noteOrder(schemas[schemaName(model)], keys);
    plain.set(model, lineage(model).map(pluginFactory));
  }
  if (Object.keys(given).length === 0) cache.set(type, components);
  return components;
}

/** Makes Swagger see a class's XML decorators even where no XML route uses the class. */
export function finishBeforeSwaggerReads(type: Type): void {
  beforeSwaggerReads(type, () => {
    if (isGenerating || isFinished(type)) return;
    try {
      classSchemas(type);
    } catch {
      // Its JSON docs do not depend on this, and any XML route that uses it reports the fault.
    }
  });
}

function generate(roots: Type[], nearby: readonly Type[], given: Schemas): Components {
  const schemas: Schemas = { ...given };
  let derived: Map<string, Type> | undefined;
  isGenerating = true;
  try {
    for (const root of roots) {
      Object.assign(schemas, generateSchema(root).schemas);
      for (const name of referencesIn(Object.values(schemas))) {
        if (Object.hasOwn(schemas, name)) continue;
        const model = (derived ??= derivedModels(roots)).get(name) ?? findModel(name, nearby);
        if (model && !roots.includes(model)) roots.push(model);
      }
    }
  } finally {
    isGenerating = false;
  }
  const models = reachableModels(roots);
  const isOutdated =
    models.filter((model) => !isFinished(model) && adoptPluginTypes(model)).length > 0;
  return isOutdated ? generate(roots, nearby, given) : { schemas, models };
}

function decorate(type: Type, generated: Schema): Schema {
  const root = rootHints(type);
  const byName = new Map(Object.entries(generated.properties ?? {}));
  const declared = declarationOrder(type);
  // An inherited order may name properties that a mapped type has dropped.
  const stray = root?.order?.find((key) => !declared.includes(key));
  if (stray !== undefined && root?.orderedBy === type) {
    throw setupError(
      `${type.name}.${stray}`,
      '@XmlRoot has it in "order", but it is not a declared property.',
    );
  }
  const properties = new Map<string, Schema>();
  for (const key of new Set([...(root?.order ?? []), ...declared])) {
    const name = publishedKey(type, key);
    const property = byName.get(name);
    if (!property) continue;
    const own = propertyHints(type, key);
    const hints = root?.defaults.wrapLists ? withWrapper(property, own) : own;
    const copy = Object.fromEntries(Object.entries(property)) as Schema;
    const hinted = hints ? applyHints(copy, hints, `${type.name}.${key}`) : copy;
    const alias = hints || hasDefaults(root) ? exposedName(type, key) : undefined;
    const isFree = alias !== undefined && !byName.has(alias);
    properties.set(name, isFree ? annotate(hinted, { 'x-alias': alias }) : hinted);
  }
  for (const [name, property] of byName) if (!properties.has(name)) properties.set(name, property);
  const schema = { ...generated, properties: Object.fromEntries(properties) };
  return root
    ? annotate(schema, { ...root.xml, name: root.xml.name ?? toName(schemaName(type)) })
    : schema;
}

function publishedKey(type: Type, key: string): string {
  return (propertyMetadata(type, key).name as string | undefined) ?? key;
}

function stateOf(type: Type): Finished | undefined {
  return Reflect.getOwnMetadata(FINISHED, type) as Finished | undefined;
}

function isFinished(type: Type): boolean {
  const factories = stateOf(type)?.factories ?? plain.get(type);
  return (
    factories !== undefined &&
    lineage(type).every((each, at) => pluginFactory(each) === factories[at])
  );
}

function finish(type: Type, { properties, xml }: Schema): void {
  let state = stateOf(type);
  if (!state) {
    const overlay = addOverlay(type);
    state = { overlay, originalXml: overlay.xml, factories: undefined };
    Reflect.defineMetadata(FINISHED, state, type);
    finishBeforeSwaggerReads(type);
  }
  Object.assign(state.overlay, { properties }, xml && { xml });
  state.factories = lineage(type).map(pluginFactory);
}

/** Takes an outdated schema off its class. Returns whether there was one. */
function reopen(type: Type): boolean {
  const state = stateOf(type);
  if (!state?.factories) return false;
  delete state.overlay.properties;
  delete state.overlay.xml;
  if (state.originalXml) state.overlay.xml = state.originalXml;
  state.factories = undefined;
  return true;
}

/** The properties, as `Class.property`, of which TypeScript recorded only `Array` or `Object`. */
export function guessedProperties(models: readonly Type[], reflected: unknown): string[] {
  return models.flatMap((model) =>
    propertyKeys(model)
      .filter((key) => {
        const { type, items, oneOf, anyOf, allOf, enum: values } = propertyMetadata(model, key);
        return type === reflected && !(items ?? oneOf ?? anyOf ?? allOf ?? values);
      })
      .map((key) => `${model.name}.${key}`),
  );
}
