import type { ReadLimits } from '../../options/limits.js';
import type { DeclaredClasses } from '../../shape/declared-class.js';
import type { Shape } from '../../shape/nodes.js';
import type { DroppedNode } from '../read/dropped-node.js';
import { readDocument } from '../read/reader.js';
import type { ReadRules } from '../read/rules.js';
import { Verifier } from '../verifier.js';
import { instanceOf } from './instance.js';
import { errorFor } from './locate.js';
import { Places } from './places.js';
import { validate, type StandardSchema } from './standard-schema.js';
import { ValueError } from './value-error.js';

export interface ParseSettings {
  readonly shape: Shape;
  readonly rules: ReadRules;
  readonly limits: ReadLimits;
  readonly classes: DeclaredClasses;
  /** It checks in place of the Shape: the whole value, or each item of the root list. */
  readonly standard?: { readonly schema: object; readonly isOfItems: boolean };
}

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
      : checkByShape(settings, value, members);
  } catch (error) {
    if (!(error instanceof ValueError)) throw error;
    // Keeping every element's place is slow, so only a document that is refused pays for it.
    const places = new Places('all');
    const again = readDocument(shape, bytes, limits, { ...rules, onElement: places.onElement });
    throw errorFor(error.problem, again, places, bytes);
  }
}

function checkByShape({ shape, classes }: ParseSettings, value: unknown, members: Places): unknown {
  return new Verifier({
    direction: 'response',
    checksPatterns: false,
    report: (problem) => {
      throw new ValueError(problem);
    },
    memberAt: (union, holder, key) => members.memberAt(union, holder, key),
    replace: (node, object, keys) => {
      const declared = classes.get(node.typeName);
      return declared && instanceOf(declared, node, object, keys);
    },
  }).verify(shape.root, value);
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
