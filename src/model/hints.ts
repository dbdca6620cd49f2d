import type { Type } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import type { Naming } from '../options/root.js';
import type { XmlObject } from '../shape/schema.js';
import { markOwnProperties, markProperty } from '../unpromised/swagger/mapped-types.js';
import { lineage, propertyKeys, propertyMetadata } from '../unpromised/swagger/metadata.js';
import { pluginMetadata } from '../unpromised/swagger/plugin.js';

/** What the XML decorators say of one property. */
export interface PropertyHints {
  /** The class whose declaration of the property they are on. */
  readonly owner: Type;
  readonly decorators: readonly string[];
  readonly xml?: XmlObject;
  readonly list?: ListHints;
}

export interface ListHints {
  readonly wrapper?: string | boolean;
  readonly wrapperXml: XmlObject;
  readonly itemXml: XmlObject;
}

/** What a class says for the properties that do not say otherwise. */
export interface ClassDefaults {
  readonly naming?: Naming;
  readonly wrapLists?: boolean;
  readonly qualifyChildren?: boolean;
}

export interface RootHints {
  readonly xml: XmlObject;
  readonly defaults: ClassDefaults;
  readonly order?: readonly string[];
  /** The class whose `@XmlRoot` gave the order. */
  readonly orderedBy?: Type;
}

// Hints are marks on a property, so that they reach the types that are mapped from its class.
const HINTS = Symbol.for('nestjs-xml:hints');
const ORIGIN = Symbol.for('nestjs-xml:origin');
const ROOT = 'nestjs-xml:root';

export function addPropertyHints(
  owner: Type,
  key: string,
  decorator: string,
  hints: Pick<PropertyHints, 'xml' | 'list'>,
): void {
  const before = propertyMetadata(owner, key)[HINTS] as PropertyHints | undefined;
  const kept = before?.owner === owner ? before : undefined;
  const merged: PropertyHints = {
    ...kept,
    ...hints,
    owner,
    decorators: [...(kept?.decorators ?? []), decorator],
  };
  markProperty(owner, key, { [HINTS]: merged, [ORIGIN]: owner });
}

export function propertyHints(type: Type, key: string): PropertyHints | undefined {
  // A subclass that declares the property again with only `@ApiProperty` hides its base's metadata.
  if (!type.prototype) return undefined;
  const hints = propertyMetadata(type, key)[HINTS] as PropertyHints | undefined;
  return hints ?? propertyHints(Object.getPrototypeOf(type) as Type, key);
}

/**
 * SWC's plugin metadata arrives after the decorators have run, and Swagger then prefers the bare
 * `Array` or `Object` that they recorded. Returns whether a property got its real type.
 */
export function adoptPluginTypes(type: Type): boolean {
  const adopted = propertyKeys(type).filter((key) => {
    const { type: recorded, [HINTS]: hints } = propertyMetadata(type, key);
    const owner =
      recorded === Array || recorded === Object
        ? (hints as PropertyHints | undefined)?.owner
        : undefined;
    const planned = owner && pluginMetadata(owner)[key]?.type;
    if (!planned || planned === recorded) return false;
    ApiProperty({ type: planned as Type })(type.prototype as object, key);
    return true;
  });
  return adopted.length > 0;
}

export function setRootHints(type: Type, hints: RootHints): void {
  Reflect.defineMetadata(ROOT, hints, type);
  markOwnProperties(type, { [ORIGIN]: type });
}

export function hasOwnRoot(type: Type): boolean {
  return Reflect.hasOwnMetadata(ROOT, type);
}

/** The class that declares a property, which a mapped type has copied from it. */
export function originOf(type: Type, key: string): Type | undefined {
  return propertyMetadata(type, key)[ORIGIN] as Type | undefined;
}

/** The classes that a mapped type was made from, as far as its properties tell. */
function originsOf(type: Type): Type[] {
  const own = lineage(type);
  const origins = propertyKeys(type).map((key) => originOf(type, key));
  const foreign = [...new Set(origins)].filter(
    (origin): origin is Type => origin !== undefined && !own.includes(origin),
  );
  return foreign.filter(
    (origin) => !foreign.some((other) => other !== origin && lineage(other).includes(origin)),
  );
}

/** A class's own `@XmlRoot` over those of its bases, or of the class that it is mapped from. */
export function rootHints(type: Type): RootHints | undefined {
  const mapped = originsOf(type).map(rootHints).find(Boolean);
  return lineage(type).reduce((base: RootHints | undefined, each) => {
    const own = Reflect.getOwnMetadata(ROOT, each) as RootHints | undefined;
    if (!own || !base) return own ?? base;
    const inherited = { ...base.xml, name: undefined };
    if (own.xml.namespace !== undefined || own.xml['x-unqualified']) {
      Object.assign(inherited, {
        namespace: undefined,
        prefix: undefined,
        'x-unqualified': undefined,
      });
    }
    return {
      xml: { ...inherited, ...own.xml },
      defaults: { ...base.defaults, ...own.defaults },
      order: own.order ?? base.order,
      orderedBy: own.orderedBy,
    };
  }, mapped);
}

/** Property keys as declared, base class first. Swagger itself lists the plugin's after the decorated ones. */
export function declarationOrder(type: Type): string[] {
  const keys = lineage(type).flatMap((each) => {
    const planned = Object.keys(pluginMetadata(each));
    const decorated = propertyKeys(each);
    // One that the plugin skipped, such as a getter, stays behind the decorated one before it.
    decorated.forEach((key, at) => {
      if (!planned.includes(key))
        planned.splice(at === 0 ? 0 : planned.indexOf(decorated[at - 1]) + 1, 0, key);
    });
    return planned;
  });
  const order = [...new Set(keys)];
  // PickType lists the plugin's properties in the order that they were picked.
  for (const origin of originsOf(type)) {
    const original = declarationOrder(origin).filter((key) => order.includes(key));
    const places = order.flatMap((key, at) => (original.includes(key) ? [at] : []));
    places.forEach((at, index) => (order[at] = original[index]));
  }
  return order;
}
