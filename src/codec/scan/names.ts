import { isName } from '../../shape/names.js';
import { quote } from '../errors.js';
import { COLON, IN_NAME } from './byte-classes.js';
import type { Source } from './source.js';
import { TagName } from './tag-name.js';

/**
 * The cache of names has a fixed size, and a new name replaces one with the same hash. So a client
 * can neither grow it nor slow it down.
 */
const TABLE_SIZE = 4096;
const MAX_CACHED_LENGTH = 128;
const table = new Array<TagName | undefined>(TABLE_SIZE).fill(undefined);

/** Reads the name at an offset, which is most likely `guess`. */
export function readName(source: Source, start: number, guess: TagName | undefined): TagName {
  if (
    guess !== undefined &&
    guess.isAt(source, start) &&
    IN_NAME[source.bytes[start + guess.length]] === 0
  )
    return guess;
  return lookUp(source, start);
}

function lookUp(source: Source, start: number): TagName {
  const { bytes } = source;
  let end = start;
  let hash = 0;
  let high = 0;
  for (; end < bytes.length && IN_NAME[bytes[end]] === 1; end++) {
    hash = (Math.imul(hash, 31) + bytes[end]) | 0;
    high |= bytes[end];
  }
  const slot = (hash ^ (hash >>> 12)) & (TABLE_SIZE - 1);
  const known = table[slot];
  if (known?.length === end - start && known.isAt(source, start)) return known;
  if (end === start)
    throw source.malformed(`expected a name, but found ${source.describe(start)}`, start);

  const qualified = source.verbatim(start, end);
  const name = new TagName(qualified, source, start, end - start);
  // Letters and "_" come after ":" in ASCII, and they are the characters that may start a name.
  const isPlain = high < 0x80 && name.local === qualified && bytes[start] > COLON;
  if (!isPlain && (!isName(name.local) || (name.local !== qualified && !isName(name.prefix))))
    throw source.malformed(`${quote(qualified)} is not a valid name`, start);
  if (name.length > MAX_CACHED_LENGTH) return name;
  if (known) {
    known.isCached = false;
    known.firstChild = known.nextSibling = known.nextAttribute = undefined;
  }
  name.isCached = true;
  return (table[slot] = name);
}
