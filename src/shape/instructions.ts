// The option `instructions`: processing instructions before the root.
import { isRecord } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import { hasInvalidCharacter, isName } from './names.js';
import type { Instruction } from './nodes.js';

/** @throws unless each can stand in an instruction, which has no way to escape anything. */
export function instructionsOf(given: unknown, where: string): Instruction[] | undefined {
  if (given === undefined) return undefined;
  if (!isRecord(given))
    throw setupError(where, `"instructions" must be an object, as in { qbxml: 'version="13.0"' }.`);
  return Object.entries(given).map(([target, text]) => {
    if (!isName(target) || target.toLowerCase() === 'xml')
      throw setupError(
        where,
        `${JSON.stringify(target)} in "instructions" must be an XML name with no colon, other than "xml".`,
      );
    if (typeof text !== 'string' || text.includes('?>') || hasInvalidCharacter(text))
      throw setupError(
        where,
        `"${target}" in "instructions" must be a string without "?>" or a control character.`,
      );
    return { target, text };
  });
}
