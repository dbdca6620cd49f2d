import type { AST } from '@eslint-community/regexpp';
import { parsePattern } from '../../codec/patterns.js';
import { toRegExp } from '../../codec/patterns.js';

const ANYTHING = '[\\s\\S]';
/** XSD's own \d, \w and \s are other sets than JavaScript's. */
const SETS = {
  digit: '0-9',
  word: 'A-Za-z0-9_',
  space: '\\s\u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff',
};

class NoXsdEquivalent extends Error {}

/** A JSON Schema pattern as an XSD pattern, or `undefined` if XSD cannot express it. */
export function toXsdPattern(pattern: string): string | undefined {
  const regExp = toRegExp(pattern);
  try {
    return regExp && parsePattern(regExp).alternatives.map(anchored).join('|');
  } catch (error) {
    if (error instanceof NoXsdEquivalent) return undefined;
    throw error;
  }
}

/** An XSD pattern always matches the whole text. */
function anchored({ elements }: AST.Alternative): string {
  const starts = elements[0]?.raw === '^';
  const ends = elements.at(-1)?.raw === '$';
  const body = elements
    .slice(starts ? 1 : 0, ends ? -1 : undefined)
    .map(element)
    .join('');
  return `${starts ? '' : `${ANYTHING}*`}${body}${ends ? '' : `${ANYTHING}*`}`;
}

function element(node: AST.Node): string {
  switch (node.type) {
    case 'Character':
      return node.value === 0x24 ? '[$]' : character(node.value);
    case 'Group':
    case 'CapturingGroup':
      if (node.type === 'Group' && node.modifiers) throw new NoXsdEquivalent();
      return `(${node.alternatives.map(({ elements }) => elements.map(element).join('')).join('|')})`;
    case 'Quantifier': {
      const { min, max } = node;
      const short = max === Infinity ? ['*', '+'][min] : min === 0 && max === 1 ? '?' : undefined;
      return (
        element(node.element) +
        (short ?? (min === max ? `{${min}}` : `{${min},${max === Infinity ? '' : max}}`))
      );
    }
    case 'CharacterSet':
      if (node.kind === 'any') return '.';
      return node.kind === 'property'
        ? member(node)
        : `[${node.negate ? '^' : ''}${SETS[node.kind]}]`;
    case 'CharacterClass': {
      const raw = node.raw.toLowerCase();
      if (raw === '[\\s\\s]' || raw === '[^]') return ANYTHING;
      if (node.elements.length === 0) throw new NoXsdEquivalent();
      return `[${node.negate ? '^' : ''}${(node.elements as AST.Node[]).map(member).join('')}]`;
    }
    default:
      throw new NoXsdEquivalent();
  }
}

function member(node: AST.Node): string {
  if (node.type === 'Character') return character(node.value);
  if (node.type === 'CharacterClassRange') {
    // libxml2 misreads a range that starts with an escape.
    const [min, max] = [character(node.min.value), character(node.max.value)];
    if (min.length === 1 || !min.startsWith('\\')) return `${min}-${max}`;
  }
  if (
    node.type === 'CharacterSet' &&
    node.kind === 'property' &&
    /^\\p\{[LMNPSZ][a-z]?\}$/i.test(node.raw)
  )
    return node.raw;
  if (
    node.type === 'CharacterSet' &&
    node.kind !== 'any' &&
    node.kind !== 'property' &&
    !node.negate
  )
    return SETS[node.kind];
  throw new NoXsdEquivalent();
}

function character(code: number): string {
  const text = String.fromCodePoint(code);
  const control = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }[text];
  if (control) return control;
  if (code < 0x20 || (code >= 0xd800 && code < 0xe000) || code === 0xfffe || code === 0xffff)
    throw new NoXsdEquivalent();
  return '\\|.-^?*+{}()[]'.includes(text) ? `\\${text}` : text;
}
