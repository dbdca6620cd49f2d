import { isRecord } from '../../common/objects.js';
import type { DeclaredClass, DeclaredType } from '../../shape/declared-class.js';
import { isValueType, type ObjectNode } from '../../shape/nodes.js';
import type { Zone } from '../../shape/time-zone.js';
import { parseTimestamp } from '../dates/iso.js';
import { clip, quote, type ReadErrorCode } from '../errors.js';
import { defineOwn, type PlainObject } from '../own-properties.js';
import { MAX_DIGITS } from '../read/scalar-value.js';
import type { Key } from '../verifier.js';
import { timeZoneAt } from './time-zone-at.js';
import { isStackOverflow, ValueError } from './value-error.js';

/** The `timeZone` of the part of the value that the keys lead to. */
type ZoneAt = (keys: readonly Key[]) => Zone;

const WHOLE_NUMBER = new RegExp(`^[+-]?\\d{1,${MAX_DIGITS}}$`);

/**
 * An instance of the class with the value's properties.
 *
 * @param keys the way to the value, for errors
 */
export function instanceOf(
  declared: DeclaredClass,
  node: ObjectNode,
  value: PlainObject,
  keys: readonly Key[],
): object {
  // The sender must not fill the internals of a `Decimal`, and `new ObjectId()` would invent an id.
  const { kind, type } = declared;
  if (
    isValueType(node) &&
    (kind === 'opaque' || (kind === 'empty' && Object.keys(value).length > 0))
  )
    throw refusal('wrong-type', `Expected text, as ${type.name} declares no property`, keys);
  const instance = construct(declared);
  const zoneAt: ZoneAt = (inner) => timeZoneAt(node, inner.slice(keys.length));
  for (const sentKey of Object.keys(value)) {
    const held = value[sentKey];
    const property = declared.properties.get(sentKey);
    if (property && keysOf(node).has(sentKey)) {
      const converted = property.type
        ? convert(property.type, held, [...keys, sentKey], zoneAt)
        : held;
      // This runs a setter, and leaves a property that has only a getter to work out its own value.
      if (property.key !== '__proto__') Reflect.set(instance, property.key, converted);
      else defineOwn(instance, property.key, converted);
    } else if (!property && !(sentKey in instance)) defineOwn(instance, sentKey, held);
    // The sender must not replace a method, or fill a field that nothing has checked.
    else if (instance[sentKey] !== held)
      throw refusal(
        'undeclared',
        `Found ${quote(sentKey)}, which is not declared and would replace a member of ${type.name}`,
        [...keys, sentKey],
      );
  }
  return instance;
}

const declaredKeys = new WeakMap<ObjectNode, ReadonlySet<string>>();

function keysOf(node: ObjectNode): ReadonlySet<string> {
  let keys = declaredKeys.get(node);
  if (!keys) {
    keys = new Set([...node.fields.map(({ key }) => key), ...(node.ignored ?? [])]);
    declaredKeys.set(node, keys);
  }
  return keys;
}

/** As class-transformer does, so that initializers give their defaults and `#private` fields exist. */
function construct({ type }: DeclaredClass): PlainObject {
  try {
    return new type() as PlainObject;
  } catch (cause) {
    if (isStackOverflow(cause)) throw cause;
    throw new TypeError(
      `nestjs-xml: codec.parse calls new ${type.name}() with no arguments, and that failed: ${String(cause)}. Make the constructor's parameters optional, or use codec.read, which gives plain objects.`,
      { cause },
    );
  }
}

/** The value with a `Date` or a `bigint` wherever the type has one. */
export function convert(
  type: DeclaredType,
  value: unknown,
  keys: readonly Key[],
  zoneAt: ZoneAt,
): unknown {
  if (type === undefined || value === null) return value;
  if (Array.isArray(value))
    return value.map((item, at) => convert(type, item, [...keys, at], zoneAt));
  if (type === 'date') return typeof value === 'string' ? dateOf(value, keys, zoneAt) : value;
  if (type === 'bigint') return bigintOf(value, keys);
  if (type === 'number') {
    if (typeof value !== 'bigint') return value;
    throw refusal('wrong-type', `${clip(String(value))} has too many digits for a number`, keys);
  }
  if (isRecord(value))
    for (const [key, property] of type)
      if (Object.hasOwn(value, key))
        defineOwn(value, key, convert(property.type, value[key], [...keys, key], zoneAt));
  return value;
}

/** A day starts at midnight in its `timeZone`, so that the `Date` is written as that day again. */
function dateOf(text: string, keys: readonly Key[], zoneAt: ZoneAt): Date {
  const date = parseTimestamp(text, text.includes(':') ? 0 : zoneAt(keys));
  if (date) return date;
  throw refusal('invalid-value', `${quote(text)} is not a date of the calendar`, keys);
}

function bigintOf(value: unknown, keys: readonly Key[]): bigint {
  if (typeof value === 'bigint') return value;
  if (Number.isSafeInteger(value)) return BigInt(value as number);
  const text = String(value);
  if (WHOLE_NUMBER.test(text)) return BigInt(text);
  throw refusal('wrong-type', `Expected an integer, but found ${quote(text)}`, keys);
}

function refusal(code: ReadErrorCode, message: string, keys: readonly Key[]): ValueError {
  return new ValueError({ code, message, keys });
}
