import type { Random } from './random.js';

const PIECES = [
  ...'<>/!?&;#:=-[]"\' \t\r\nx1.é·×\u0301\u037E😀\u{F0000}\0\x01\x0B\x1F\uFEFF\uFFFE\uFFFF',
  ...'<a> </a> <a/> <p:a/> <xmlns:a/> <xml:a/> <!-- --> -- <![CDATA[ ]]> <? ?> <?xml?> <?XmL?>'.split(
    ' ',
  ),
  ...'&#0; &#8; &#xD800; &#xDFFF; &#xFFFE; &#x110000; &#4294967361; &#X41; &#x; &#; &#1a;'.split(
    ' ',
  ),
  ...'&; &nbsp; &LT; &ampx; &aquot; &amp &#32; <!DOCTYPE\ta> <?xml\tversion="1.0"?>'.split(' '),
  ...[
    'a="1"',
    'p:a="1" q:a="2"',
    'xmlns=""',
    'xmlns:p=""',
    'xmlns:p="urn:a"',
    'xmlns:xml="urn:a"',
    'xmlns:xmlns="urn:a"',
    'xmlns="http://www.w3.org/2000/xmlns/"',
    'xmlns:p="http://www.w3.org/XML/1998/namespace"',
    'xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"',
  ].map((attributes) => ` ${attributes}`),
].map((piece) => Buffer.from(piece));
/** A stray tail, a lone head, an overlong form, a surrogate, and a code past the last. */
const NOT_UTF8 = ['80', 'ef', 'c0bc', 'eda080', 'f4908080'].map((hex) => Buffer.from(hex, 'hex'));

/** One to three small edits of the bytes. */
export function mutate(random: Random, original: Buffer): Buffer {
  let bytes = original;
  for (let left = random.pick([1, 1, 1, 2, 3]); left > 0 && bytes.length > 0; left--)
    bytes = edit(random, bytes);
  return bytes;
}

function edit(random: Random, bytes: Buffer): Buffer {
  const characterAt = (offset) => {
    while (offset > 0 && bytes[offset] >> 6 === 2) offset--;
    return offset;
  };
  const place = () => {
    const offset = random.below(bytes.length + 1);
    // Edits at the edge of a tag are the likeliest to leave something to read.
    const edge = random.oneIn(3) ? bytes.indexOf(random.pick([0x3c, 0x3e]), offset) : -1;
    return edge < 0 ? characterAt(offset) : edge;
  };
  const at = place();
  const splice = (length, ...pieces) =>
    Buffer.concat([bytes.subarray(0, at), ...pieces, bytes.subarray(characterAt(at + length))]);

  const kind = random.below(20);
  if (kind < 7) return splice(0, random.pick(PIECES));
  if (kind < 10) return splice(1, random.pick(PIECES));
  if (kind < 13) return splice(random.oneIn(2) ? 1 : 1 + random.below(12));
  if (kind < 16) {
    const from = place();
    return splice(0, bytes.subarray(from, characterAt(from + 1 + random.below(24))));
  }
  if (kind < 18) return splice(1, Buffer.of(bytes[at] ^ (1 << random.below(7))));
  return kind === 18 ? bytes.subarray(0, at) : splice(0, random.pick(NOT_UTF8));
}
