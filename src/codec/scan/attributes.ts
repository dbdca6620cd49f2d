import { clip, quote } from '../errors.js';
import {
  AMPERSAND,
  APOSTROPHE,
  EQUALS,
  HAS_MARKUP,
  IN_ATTRIBUTE,
  LESS,
  NONCHARACTER_START,
  NOT_ASCII,
  NOT_BLANK,
  QUOTE,
  STOP,
} from './byte-classes.js';
import { pastCharacter, pastReference } from './markup.js';
import type { Source } from './source.js';
import type { TagName } from './tag-name.js';

/** Up to this many attributes, comparing each pair is cheaper than a set. */
const FEW = 8;

/** An attribute of the start tag that was read last. The object is used again for the next tag. */
export class Attribute {
  namespace = '';
  /** The offsets of its value, and the flags from byte-classes.ts that say what the value holds. */
  start = 0;
  end = 0;
  flags = 0;

  constructor(
    private readonly source: Source,
    public name: TagName,
  ) {}

  get value(): string {
    return this.source.string(this.start, this.end, this.flags, 'attribute');
  }

  /** Reads from the end of the name, and gives the offset past the closing quote. */
  read(name: TagName, from: number): number {
    const { source } = this;
    const { bytes } = source;
    let at = source.pastBlanks(from);
    const hasEquals = bytes[at] === EQUALS;
    if (hasEquals) at = source.pastBlanks(at + 1);
    const closing = bytes[at];
    if (!hasEquals || (closing !== QUOTE && closing !== APOSTROPHE))
      throw source.malformed(`the attribute ${quote(name.qualified)} needs a value in quotes`, at);

    const start = ++at;
    let flags = 0;
    for (;;) {
      for (let kind; at < bytes.length && (kind = IN_ATTRIBUTE[bytes[at]]) !== STOP; at++)
        flags |= kind;
      const byte = bytes[at];
      if (byte === closing) break;
      if (byte === LESS || at >= bytes.length) {
        const hint = byte === LESS ? ', or has a "<" that must be written as "&lt;"' : '';
        throw source.malformed(`the value of ${quote(name.qualified)} is not closed${hint}`, at);
      }
      flags |=
        byte === AMPERSAND
          ? HAS_MARKUP
          : byte === NONCHARACTER_START
            ? NOT_BLANK | NOT_ASCII
            : NOT_BLANK;
      at = byte === AMPERSAND ? pastReference(source, at) : pastCharacter(source, at);
    }
    this.name = name;
    this.namespace = '';
    this.start = start;
    this.end = at;
    this.flags = flags;
    return at + 1;
  }
}

/** The first of `count` attributes that repeats another. Two prefixes may stand for one namespace. */
export function duplicateAmong(
  attributes: readonly Attribute[],
  count: number,
): string | undefined {
  const seen = count > FEW ? new Map<string, Set<string>>() : undefined;
  for (let index = 0; index < count; index++) {
    const { name, namespace } = attributes[index];
    if (seen) {
      let locals = seen.get(namespace);
      if (!locals) seen.set(namespace, (locals = new Set()));
      if (locals.size === locals.add(name.local).size) return clip(name.qualified);
      continue;
    }
    for (let other = 0; other < index; other++) {
      if (attributes[other].name.local === name.local && attributes[other].namespace === namespace)
        return clip(name.qualified);
    }
  }
  return undefined;
}
