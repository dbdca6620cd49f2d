import { describe, expect, it } from 'vitest';
import {
  documentOf,
  facet,
  importRoot,
  importType,
  restricted,
  serveEcho,
} from '../../support/imported-type.js';

const many = (count: number, part: (at: number) => string): string[] =>
  Array.from({ length: count }, (_, at) => part(at));
const enumeration = (base: string, values: string[]): string =>
  restricted(base, values.map((value) => facet('enumeration', value)).join(''));
const LIST = 'maxOccurs="unbounded"';

async function messagesOf({ R }, body: object): Promise<string[]> {
  const reply = await (await serveEcho(R)).postJson('/', body);
  expect(reply.status).toBe(400);
  return reply.json().message;
}

describe('a message is short', () => {
  const codes = many(2000, (at) => `C${at}`);
  const members = many(100, (at) => restricted('string', facet('pattern', `a{${at}}`)));

  it.each([
    ['many codes', enumeration('string', codes), 'x'],
    ['many numbers', enumeration('int', many(2000, String)), -1],
    [
      'long codes',
      enumeration(
        'string',
        many(3, (at) => `${at}`.repeat(2000)),
      ),
      'x',
    ],
    ['a long pattern', restricted('string', facet('pattern', codes.join('|'))), 'x'],
    [
      'a large union',
      `<xs:simpleType><xs:union>${members.join('')}</xs:union></xs:simpleType>`,
      'x',
    ],
    ['a code that reads $value', enumeration('string', ['a', '$value']), 'x'.repeat(2000)],
  ])('for %s, alone and in a list of wrong items', async (_, type, wrong) => {
    const messages = [
      ...(await messagesOf(importType(type), { v: wrong })),
      ...(await messagesOf(importType(type, LIST), { v: Array(20).fill(wrong) })),
    ];
    expect(messages).toEqual(Array(2).fill(expect.stringMatching(/^v must .{1,230}$/)));
  });

  it('for a choice of which every side is given', async () => {
    const sides = many(50, (at) => `<xs:element name="e${at}" type="xs:int"/>`).join('');
    const imported = importRoot(
      `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r"><xs:complexType><xs:choice>${sides}</xs:choice></xs:complexType></xs:element></xs:schema>`,
    );
    const body = Object.fromEntries(many(50, (at) => `e${at}`).map((key) => [key, 1]));
    expect((await messagesOf(imported, body)).at(-1)).toBe('e0 and e49 exclude each other');
  });

  it('for a type with many derived types', async () => {
    const derived = many(
      50,
      (at) =>
        `<xs:complexType name="T${at}"><xs:complexContent><xs:extension base="Base"/></xs:complexContent></xs:complexType>`,
    );
    const imported = importRoot(
      `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:complexType name="Base"/>${derived.join('')}<xs:element name="r"><xs:complexType><xs:sequence><xs:element name="v" type="Base"/></xs:sequence></xs:complexType></xs:element></xs:schema>`,
    );
    expect(await messagesOf(imported, { v: { xsiType: 'Other' } })).toEqual([
      expect.stringMatching(/^v must have one of these as its xsiType: (\w+, ){10}\.\.\.$/),
    ]);
  });
});

describe('an enumeration', () => {
  it('of 95,000 codes takes a list of its last, and refuses one other', async () => {
    const codes = many(95_000, (at) => `C${at}`);
    const api = await serveEcho(importType(enumeration('token', codes), LIST).R);
    const last = Array(50_000).fill(' C94999');
    expect((await api.post('/', documentOf(...last))).json().v.at(-1)).toBe('C94999');
    const { status, text } = await api.post('/', documentOf('C95000'));
    expect([status, text.length < 300]).toEqual([400, true]);
  });

  it.each([
    ['decimal', ['0', '-1.50', '100'], ['-0.0', '.0', '-01.5', '+100.', '1.5', '10', '1', '0.01']],
    ['hexBinary', ['0f', 'AB'], ['0F', 'ab', '0a']],
  ])('of xs:%s goes by value, as libxml2 does', (base, values, texts) => {
    const { passes, isValid } = importType(enumeration(base, values));
    expect(texts.map(passes)).toEqual(texts.map((text) => isValid(documentOf(text))));
  });
});
