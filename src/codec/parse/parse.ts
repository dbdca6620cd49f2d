import type { ReadLimits } from '../../options/limits.js';
import type { DeclaredClasses, DeclaredType } from '../../shape/declared-class.js';
import type { Shape } from '../../shape/nodes.js';
import { readFragment } from '../fragment.js';
import type { DroppedNode } from '../read/dropped-node.js';
import { readDocument } from '../read/reader.js';
import type { ReadRules } from '../read/rules.js';
import { Verifier, type Problem } from '../verifier.js';
import { convert, instanceOf } from './instance.js';
import { errorFor } from './locate.js';
import { Places } from './places.js';
import { respell } from './respell.js';
import { timeZoneAt } from './time-zone-at.js';
import { validate, type StandardSchema } from './standard-schema.js';
import { isStackOverflow, ValueError } from './value-error.js';

export interface ParseSettings {
  readonly shape: Shape;
  readonly rules: ReadRules;
  readonly limits: ReadLimits;
  readonly classes: DeclaredClasses;
  readonly rootType?: DeclaredType;
  /** It checks in place of the Shape: the whole value, or each item of the root list. */
  readonly standard?: { readonly schema: object; readonly isOfItems: boolean };
}

const TOO_DEEP: Problem = { code: 'too-deep', message: 'Elements are nested too deep', keys: [] };

/**
 * Reads a document, checks its value, and gives that as its declared type.
 *
 * @param bytes valid UTF-8, as `decode` returns it
 * @param dropped collects the nodes that did not reach the value
 */
export async function parseDocument(
  settings: ParseSettings,
  bytes: Buffer,
  dropped: DroppedNode[],
): Promise<unknown> {
  const { shape, rules, limits, standard } = settings;
  const members = new Places('union-members');
  const { onElement } = members;
  const value = readDocument(shape, bytes, limits, { ...rules, onElement }, dropped);
  try {
    return standard
      ? await checkByStandard(standard, value)
      : toDeclaredType(settings, value, members, refuse);
  } catch (error) {
    // Checking takes more of the stack than reading, so it can overflow where that did not.
    if (isStackOverflow(error)) throw errorFor(TOO_DEEP, value, members, bytes);
    if (!(error instanceof ValueError)) throw error;
    // Keeping every element's place is slow, so only a document that is refused pays for it.
    const places = new Places('all');
    const again = readDocument(shape, bytes, limits, { ...rules, onElement: places.onElement });
    throw errorFor(error.problem, again, places, bytes);
  }
}

/** Reads a run of sibling elements, and gives each as its declared type, without the schema's checks. */
export function readInstances(
  settings: ParseSettings,
  bytes: Buffer,
  dropped: DroppedNode[],
): unknown[] {
  const { shape, rules, limits } = settings;
  const places = new Places('all');
  const { onElement } = places;
  return readFragment(shape, bytes, limits, { ...rules, onElement }, dropped, (value) => {
    try {
      return toDeclaredType(settings, value, places, () => undefined);
    } catch (error) {
      throw error instanceof ValueError ? errorFor(error.problem, value, places, bytes) : error;
    }
  });
}

function refuse(problem: Problem): never {
  throw new ValueError(problem);
}

function toDeclaredType(
  { shape, classes, rootType }: ParseSettings,
  value: unknown,
  members: Places,
  report: (problem: Problem) => void,
): unknown {
  const checked = new Verifier({
    direction: 'response',
    checksPatterns: false,
    report,
    respell,
    memberAt: (union, holder, key) => members.memberAt(union, holder, key),
    replace: (node, object, keys) => {
      const declared = classes.get(node.typeName);
      return declared && instanceOf(declared, node, object, keys);
    },
  }).verify(shape.root, value);
  return convert(rootType, checked, [], (keys) => timeZoneAt(shape.root, keys));
}

async function checkByStandard(
  { schema, isOfItems }: NonNullable<ParseSettings['standard']>,
  value: unknown,
): Promise<unknown> {
  if (!isOfItems || !Array.isArray(value)) return validate(schema as StandardSchema, value, []);
  const items: unknown[] = [];
  for (const [at, item] of value.entries())
    items.push(await validate(schema as StandardSchema, item, [at]));
  return items;
}
