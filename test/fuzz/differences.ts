// Every way in which the scanner may differ from saxes or libxml2.
import type { Outcome } from './parsers.js';

interface Difference {
  reason: string;
  /** Without it, the difference is from both. */
  from?: 'saxes' | 'libxml2';
  applies(ours: Outcome, theirs: Outcome, xml: string): boolean;
}

/** We skip blanks before the declaration, which templates leave there. The others get none. */
export function withoutLeadingBlanks(bytes: Buffer): Buffer {
  const [start] = /^(\xEF\xBB\xBF)?[ \t\r\n]+(?=<\?xml)/.exec(bytes.toString('latin1')) ?? [''];
  return bytes.subarray(start.length);
}

const PADDING = '(\\s|&#(9|10|13|32|xD);)';
const PADDED_NAMESPACE = new RegExp(
  `xmlns[^=<>]*=\\s*("|')(${PADDING}|((?!\\1)[^])*${PADDING}\\1)`,
);

const refuses = ({ refusal }: Outcome, pattern: RegExp) => pattern.test(refusal ?? '');
const areAlikeWithout = (pattern: RegExp, ours: Outcome, theirs: Outcome) =>
  ours.data?.replace(pattern, '') === theirs.data?.replace(pattern, '');

export const DIFFERENCES: Difference[] = [
  {
    reason: 'We refuse an internal subset, so that no entity can be declared',
    applies: (ours, _, xml) =>
      refuses(ours, /internal subset/) && /<!DOCTYPE[^]*\[(?![ \t\r\n]*\])/.test(xml),
  },
  {
    reason: 'We refuse an unknown entity, even if a DTD that nobody opens may declare it',
    from: 'libxml2',
    applies: (ours, _, xml) =>
      refuses(ours, /undefined entity|"&" must be/) && /<!DOCTYPE[^]*(SYSTEM|PUBLIC)/.test(xml),
  },
  {
    reason: 'We compare namespaces as text, and need not check that they are URIs',
    from: 'libxml2',
    applies: (_, theirs) => refuses(theirs, /is not a valid URI/),
  },
  {
    reason: 'libxml2 takes the version "1."',
    from: 'libxml2',
    applies: (ours, _, xml) => refuses(ours, /declaration must/) && /=\s*["']1\.["']/.test(xml),
  },
  {
    reason: 'Namespaces asks for a qualified name in a DOCTYPE, which neither checks',
    applies: (ours, _, xml) => {
      const [, name] = /"([^"]*)" is not a valid name/.exec(ours.refusal ?? '') ?? [];
      return name !== undefined && /<!DOCTYPE\s+[^ \t\r\n>]*:/.test(xml) && name.includes(':');
    },
  },
  {
    reason: 'libxml2-wasm drops a U+FEFF that begins a string',
    from: 'libxml2',
    applies: (ours, theirs) => areAlikeWithout(/\uFEFF/g, ours, theirs),
  },
  {
    reason: 'saxes does not check a DOCTYPE',
    from: 'saxes',
    applies: (ours, _, xml) =>
      refuses(ours, /DOCTYPE/) || (refuses(ours, /expected a name/) && xml.includes('<!DOCTYPE')),
  },
  {
    reason: 'saxes checks a name as a whole, not its two parts, and none in a DOCTYPE',
    from: 'saxes',
    applies: (ours, _, xml) =>
      refuses(ours, /"[^"]*:[^"]*" is not a valid name/) ||
      (refuses(ours, /is not a valid name/) && xml.includes('<!DOCTYPE')),
  },
  {
    reason: 'saxes takes a "?" for the blank after the name of an instruction',
    from: 'saxes',
    applies: (ours, _, xml) => refuses(ours, /a blank after <\?/) && /<\?[^ ?]+\?(?!>)/.test(xml),
  },
  {
    reason: 'saxes trims a namespace',
    from: 'saxes',
    applies: (ours, theirs, xml) =>
      PADDED_NAMESPACE.test(xml) &&
      (areAlikeWithout(/\s/g, ours, theirs) || !ours.refusal !== !theirs.refusal),
  },
];
