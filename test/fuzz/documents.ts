// Random documents, nearly all of them well-formed.
import type { Random } from './random.js';

const NAMES = [
  // The scanner compares names four bytes at a time.
  ...'a b ab abc abcd abcde abcdabcd abcdabcde abcdXbcde abcdabcdabcd item items _ a.b a-1'.split(
    ' ',
  ),
  // These have one hash, and so take each other's place in its table.
  ...'Aa BB AaAa AaBB BBAa BBBB AaAaAaAa AaAaBBAa'.split(' '),
  ...'é éa aé 電 電話 𐐀 a𐐀 a· a\u0301 \uFDF0 xmlnsx xmlx __proto__ constructor'.split(' '),
];
const PREFIXES = ['p', 'q', 'pp', 'Aa', 'BB', 'é', 'xmlp'];
const URIS = ['urn:a', 'urn:b', 'urn:&#97;', 'http://a.example/?b&amp;c'];
const BLANKS = [' ', ' ', ' ', '\n', '\t', '\r', '\r\n', '\n  '];
const CHARACTERS = [
  ...BLANKS,
  ...'x|1|twelve bytes|thirteen byte|>|]|]]|-|?|=|;|/|"|\''.split('|'),
  ...'é電😀\u007F\u0085\u00A0\u2028\uD7FF\uE000\uFEFF\uFFFD\uFFBF\uF03E\u{10FFFF}',
];
const REFERENCES = [
  ...'lt gt amp quot apos #9 #10 #13 #xD #32 #38 #60 #x7f #x80 #x7FF #x800 #0000065'.split(' '),
  ...'#xD7FF #xE000 #xFFFD #x10000 #x1f600 #1114111'.split(' '),
].map((name) => `&${name};`);
const TEXT = [...CHARACTERS, ...REFERENCES];
const LITERAL = [...CHARACTERS, '<', '&', '&amp;', '<a>', '</a>', '<![CDATA[', '<?', '<!'];

export function randomDocument(random: Random): Buffer {
  const blank = () => random.pick(BLANKS);
  const gap = () => (random.oneIn(6) ? blank() : '');
  const quoted = (text) => {
    const mark = random.oneIn(3) ? "'" : '"';
    return mark + text.replaceAll(mark, '') + mark;
  };
  const pair = (name, value) => `${blank()}${name}${gap()}=${gap()}${quoted(value)}`;
  const run = (pieces) => {
    const text = random.some(4, () => random.pick(pieces));
    // Longer than the scanner's window, or than its scratch buffer.
    if (!random.oneIn(1500)) return text;
    return text + 'x'.repeat(random.pick([4080, 16_370]) + random.below(24)) + text;
  };
  const anyName = () => {
    if (random.oneIn(200)) return 'n'.repeat(126 + random.below(6));
    return random.oneIn(12) ? `n${random.below(20_000)}` : random.pick(NAMES);
  };
  // Few names, so that the scanner's guesses of the next one are sometimes right.
  const names = [anyName(), anyName(), anyName()];
  const name = (prefixes) => {
    const local = random.oneIn(4) ? anyName() : random.pick(names);
    if (random.oneIn(300)) return `${random.pick(PREFIXES)}:${local}`;
    return prefixes.length > 0 && random.oneIn(2) ? `${random.pick(prefixes)}:${local}` : local;
  };
  const aside = () =>
    random.oneIn(2)
      ? `<!--${run(LITERAL).replaceAll('-', '- ')}-->`
      : `<?${anyName()}${random.oneIn(3) ? '' : blank() + run(LITERAL).replaceAll('?>', '? >')}?>`;
  const misc = () => (random.oneIn(3) ? random.some(2, random.oneIn(2) ? blank : aside) : '');

  function element(depth, outer) {
    const prefixes = [...outer];
    const attributes = new Map();
    if (random.oneIn(6)) attributes.set('xmlns', random.oneIn(4) ? '' : random.pick(URIS));
    while (random.oneIn(3)) {
      prefixes.push(random.pick(PREFIXES));
      attributes.set(`xmlns:${prefixes.at(-1)}`, random.pick(URIS));
    }
    if (random.oneIn(60)) attributes.set('xmlns:xml', 'http://www.w3.org/XML/1998/namespace');
    if (random.oneIn(30)) attributes.set('xml:lang', 'en');
    for (let left = random.oneIn(40) ? 24 : random.below(3); left > 0; left--)
      attributes.set(left > 4 ? anyName() : name(prefixes), run(TEXT));
    const pairs = [...attributes].map(([key, value]) => pair(key, value));
    // A prefix may be used before the attribute that declares it.
    if (random.oneIn(2)) pairs.reverse();

    const tag = name(prefixes);
    const start = `<${tag}${pairs.join('')}${gap()}`;
    if (random.oneIn(5)) return `${start}/>`;
    const content = random.some(depth + 2, () => {
      const kind = random.below(depth > 0 ? 9 : 5);
      if (kind < 3) return run(TEXT).replaceAll(']]>', ']] >');
      if (kind === 3) return `<![CDATA[${run(LITERAL).replaceAll(']]>', ']] >')}]]>`;
      return kind === 4 ? aside() : element(depth - 1, prefixes);
    });
    return `${start}>${content}</${tag}${gap()}>`;
  }

  function declaration() {
    const version = pair('version', random.oneIn(20) ? '1.1' : '1.0');
    const encoding = random.oneIn(2) ? pair('encoding', random.pick(['UTF-8', 'utf-8'])) : '';
    const standalone = random.oneIn(3) ? pair('standalone', random.pick(['yes', 'no'])) : '';
    return `${random.oneIn(20) ? blank() : ''}<?xml${version}${encoding}${standalone}${gap()}?>`;
  }

  function doctype() {
    const system = blank() + quoted(random.pick(['a.dtd', '', 'a>[b].dtd', 'é.dtd']));
    const publicId = blank() + quoted("-//A//DTD b's 1.0//EN");
    const id = random.pick([
      '',
      `${blank()}SYSTEM${system}`,
      `${blank()}PUBLIC${publicId}${system}`,
    ]);
    const subset = random.oneIn(5) ? `[${random.oneIn(4) ? '<!ELEMENT a ANY>' : gap()}]` : '';
    return `<!DOCTYPE${blank()}${name([])}${id}${gap()}${subset}${gap()}>${misc()}`;
  }

  const prolog =
    (random.oneIn(3) ? declaration() : '') + misc() + (random.oneIn(6) ? doctype() : '');
  const mark = random.oneIn(20) ? '\uFEFF' : '';
  return Buffer.from(mark + prolog + element(random.below(4), []) + misc());
}
