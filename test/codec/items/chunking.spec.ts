// `items` against `read`, wherever the chunks end.
import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { createXmlCodec, XmlReadError } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { schemaWithValue, SEEDED } from '../../support/arbitraries.js';
import { drain, inChunks } from '../../support/items.js';
import { object, string } from '../../support/mixed-codec.js';

const sizes = fc.oneof(
  fc.constant([1]),
  fc.constant([1e6]),
  fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1, maxLength: 6 }),
);
const list = (items, name, xml = {}) => ({
  type: 'array',
  items: { ...items, xml: { ...items.xml, name } },
  xml,
});
const feedOf = (item, wrapped) => ({
  ...object({
    id: { type: 'integer', xml: { attribute: true } },
    title: string,
    groups: list(object({ name: string, items: list(item, 'i', { wrapped }) }), 'g'),
    total: { type: 'integer' },
  }),
  xml: { name: 'feed' },
});

function readWhole(codec, bytes) {
  try {
    const document = codec.read(bytes);
    const items = document.groups?.flatMap((group) => group.items?.splice(0) ?? []) ?? [];
    return { items, document };
  } catch (error) {
    if (!(error instanceof XmlReadError)) throw error;
    return { error };
  }
}
const readItems = (codec, bytes, cuts) => drain(codec.items(inChunks(bytes, cuts), 'groups.items'));
const detailsOf = (error) => error && { ...error, message: error.message };

it('gives the values that read gives, for any schema', async () => {
  const encoding = fc.constantFrom('UTF-8', 'UTF-8', 'UTF-16', 'UTF-16BE', 'GB18030');
  const options = fc.record({ pretty: fc.boolean(), encoding });
  await fc.assert(
    fc.property(
      schemaWithValue,
      options,
      fc.boolean(),
      sizes,
      async ({ schema, value }, dialect, wrapped, cuts) => {
        const codec = createXmlCodec(feedOf(schema, wrapped), dialect);
        const groups = [3, 0, 2].map((count) => ({ name: 'é💡', items: Array(count).fill(value) }));
        const bytes = codec.encode({ id: 1, title: 'A', groups, total: 5 });
        const whole = readWhole(codec, bytes);
        expect(whole.items).toHaveLength(5);
        expect(await readItems(codec, bytes, cuts)).toEqual(whole);
      },
    ),
    SEEDED,
  );
});

const kind = (tag, size) =>
  object(
    { kind: { ...string, enum: [tag], xml: { attribute: true } }, size },
    { required: ['size'] },
  );
const ITEM = object({
  n: { type: 'integer', xml: { attribute: true } },
  s: string,
  q: { ...string, format: 'qname' },
  raw: { ...string, xml: { 'x-raw': true } },
  either: { oneOf: [kind('a', { type: 'integer' }), kind('b', object({ w: string }))] },
});
const item = (n) =>
  `<i n="${n}" xmlns:y='urn:y>'><s>é &amp; 卓 <![CDATA[<]]]>💡</s><q>x:a</q>\r\n` +
  `<raw><x:b y:c="/>"/></raw><either><size><w>1</w></size></either><x:skip/></i>`;
const DOCUMENT =
  `<?xml version="1.0"?>\n<!-- <a> -->\n<!DOCTYPE feed SYSTEM "a>b<.dtd" [ ]>\r` +
  `<feed id="7" xmlns:x="urn:x">\n <title>T</title><g/><g><name>A</name>${item(1)} <!-- > --> ${item(2)}` +
  `<?pi <i> ?><i/><x:i/>${item(3)}</g>\n<g>${item(4)}<other>o</other></g><total>4</total>\n</feed><!-- end -->\n`;
const PIECES = [
  ...'<>/&"\'=:!?x1 \n\r\0é',
  ...[
    '',
    '',
    ']]>',
    '<!--',
    '<![CDATA[',
    '<!D',
    '<i/>',
    '</i>',
    '<i n="x"/>',
    '<title/>',
    '<Total/>',
  ],
  ...['<g/>', '<I/>', '<N>1</N>', '<y:i/>', ' xmlns="urn:z"', ' n="2"', 'text', '\uFFFE'],
  ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:nil="true"',
];
const OPTIONS: any[] = [
  {},
  { undeclared: 'reject' },
  { tolerate: ['case', 'namespace', 'root', 'empty'] },
  { limits: { depth: 5 } },
];
const CODECS = OPTIONS.map((options) => createXmlCodec(feedOf(ITEM, false), options));
/** `read` checks these in the whole document first. A stream stops at whichever fault it meets first. */
const CHECKED_FIRST = ['not-well-formed', 'wrong-encoding', 'too-deep'];

it('gives the errors that read gives, in a damaged document', async () => {
  const boundaries = [...DOCUMENT.matchAll(/[<>]/g)].flatMap(({ index }) => [index, index + 1]);
  const place = fc.oneof(fc.nat(DOCUMENT.length), fc.constantFrom(...boundaries));
  const damage = fc.tuple(place, fc.constantFrom(0, 0, 0, 1, 3, 1e4), fc.constantFrom(...PIECES));
  const codes = new Set();
  await fc.assert(
    fc.property(
      damage,
      fc.constantFrom(CODECS[0], ...CODECS),
      sizes,
      async ([at, cut, piece], codec, cuts) => {
        const bytes = Buffer.from(DOCUMENT.slice(0, at) + piece + DOCUMENT.slice(at + cut));
        const whole = readWhole(codec, bytes);
        const streamed = await readItems(codec, bytes, cuts);
        expect(streamed).toEqual(await readItems(codec, bytes, [1e6]));
        if (!whole.error) return void expect(streamed).toEqual(whole);
        const { error } = streamed;
        codes.add(error.code);
        if (!CHECKED_FIRST.includes(whole.error.code) || CHECKED_FIRST.includes(error.code))
          return void expect(detailsOf(error)).toEqual(detailsOf(whole.error));
        expect((error.line - whole.error.line || error.column - whole.error.column) <= 0).toBe(
          true,
        );
      },
    ),
    { ...SEEDED, numRuns: SEEDED.numRuns * 3 },
  );
  expect([...codes]).toEqual(
    expect.arrayContaining(['not-well-formed', 'wrong-type', 'undeclared']),
  );
});

it('finds invalid bytes where read finds them, in every kind of charset', async () => {
  const charset = fc.constantFrom(
    'UTF-8',
    'UTF-16LE',
    'UTF-16BE',
    'UTF-32LE',
    'Shift_JIS',
    'Big5-HKSCS',
    'GB18030',
    'windows-1252',
  );
  const junk = fc.array(fc.constantFrom(0x81, 0x9d, 0xd8, 0xdc, 0xe2, 0xef, 0xf0, 0xff), {
    maxLength: 4,
  });
  let failures = 0;
  await fc.assert(
    fc.property(charset, fc.boolean(), junk, sizes, async (name, addBOM, bad, cuts) => {
      const text = /^(UTF|GB)/.test(name)
        ? '\uFFFD💡卓\uFEFF'
        : ({ Shift_JIS: '卓上', 'Big5-HKSCS': '卓𠕇' }[name] ?? 'é€');
      const bytes = Buffer.concat([
        iconv.encode(
          `<?xml version="1.0" encoding="${name}"?>\n<feed><g><i><s>${text}</s></i><i><s>${text}`,
          name,
          { addBOM },
        ),
        Buffer.from(bad),
        iconv.encode('</s></i></g></feed>', name),
      ]);
      const whole = readWhole(CODECS[0], bytes);
      const streamed = await readItems(CODECS[0], bytes, cuts);
      if (!whole.error) return void expect(streamed).toEqual(whole);
      expect(streamed.items).toEqual([{ s: text }]);
      expect(detailsOf(streamed.error)).toEqual(detailsOf(whole.error));
      failures++;
    }),
    SEEDED,
  );
  expect(failures).toBeGreaterThan(0);
});
