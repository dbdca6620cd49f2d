import { join } from 'node:path';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { XML } from '../../support/app.js';
import {
  documentOf,
  facet,
  importRoot,
  importType,
  restricted,
  serveEcho,
} from '../../support/imported-type.js';
import { importSchema } from '../../support/importer.js';
import { scratch } from '../../support/scratch.js';
import { xsdErrors } from '../../support/xml.js';

const VALUES = { true: true, 1: true, false: false, 0: false };
const boolean = (...patterns: string[]): string =>
  restricted('boolean', facet('pattern', ...patterns));

/** Each of the 15 sets of spellings that are not empty. */
const PATTERNS = Array.from({ length: 15 }, (_, at) =>
  Object.keys(VALUES)
    .filter((_, bit) => ((at + 1) >> bit) & 1)
    .join('|'),
);

describe.each([...PATTERNS, '[01]', '[a-z]+', '.*'])('a boolean with the pattern %s', (pattern) => {
  const { R, isValid, notes } = importType(boolean(pattern));

  it('takes what libxml2 takes, gives a boolean, and writes an allowed spelling', async () => {
    const api = await serveEcho(R);
    const published = createXmlCodec(R).xsd();
    for (const [text, v] of Object.entries(VALUES)) {
      const xml = documentOf(text);
      const reply = await api.post('/', xml);
      expect(reply.status, text).toBe(isValid(xml) ? 201 : 400);
      expect(xsdErrors(published, xml).length === 0, text).toBe(isValid(xml));
      if (!isValid(xml)) continue;
      expect(reply.json()).toEqual({ v });
      const written = (await api.postJson('/', { v }, XML)).text;
      expect([isValid(written), (await api.post('/', written)).json()]).toEqual([true, { v }]);
    }
    expect((await api.postJson('/', { v: 'false' })).status).toBe(400);
    expect([notes, isValid(createXmlCodec(R).example())]).toEqual([[], true]);
  });
});

it('refuses in JSON a value that has no spelling', () => {
  expect([true, false].map(importType(boolean('true|1')).passes)).toEqual([true, false]);
  expect([true, false].map(importType(boolean('0')).passes)).toEqual([false, true]);
});

it("holds a pattern together with its base's", () => {
  const { R } = importType(
    `<xs:simpleType><xs:restriction>${boolean('true|0|1')}${facet('pattern', 'false|0|1')}</xs:restriction></xs:simpleType>`,
  );
  const codec = createXmlCodec(R);
  expect(codec.write({ v: true })).toContain(documentOf('1'));
  for (const text of ['true', 'false'])
    expect(() => codec.read(documentOf(text))).toThrow('(1 or 0)');
});

it.each(['0|1', 'true|false', 'true|0|1'])(
  'takes only the spellings %s in a union with a date',
  async (pattern) => {
    const { R, isValid, passes } = importType(
      `<xs:simpleType><xs:union memberTypes="xs:date">${boolean(pattern)}</xs:union></xs:simpleType>`,
    );
    const api = await serveEcho(R);
    for (const text of [...Object.keys(VALUES), '2031-04-05']) {
      const isAllowed = isValid(documentOf(text));
      expect((await api.post('/', documentOf(text))).status, text).toBe(isAllowed ? 201 : 400);
      expect(passes(text), text).toBe(isAllowed);
    }
    expect([true, false].map(passes)).toEqual([true, true]);
  },
);

it('warns of a pattern that no boolean fits', () => {
  const { notes, passes } = importType(boolean('Y|N'));
  expect([notes[0], passes(true)]).toEqual([expect.stringContaining('allows no xs:boolean'), true]);
});

describe.each([
  ['0|1', '1', '0'],
  ['true|false', 'true', 'false'],
  ['true|0|1', 'true', '0'],
])('the pattern %s, wherever a simple type can stand', (pattern, yes, no) => {
  const xsd = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    <xs:simpleType name="flag"><xs:restriction base="xs:boolean">${facet('pattern', pattern)}</xs:restriction></xs:simpleType>
    <xs:simpleType name="flags"><xs:list itemType="flag"/></xs:simpleType>
    <xs:element name="r"><xs:complexType>
      <xs:sequence>
        <xs:element name="many" type="flag" maxOccurs="unbounded" nillable="true"/>
        <xs:element name="wrapped"><xs:complexType><xs:sequence><xs:element name="f" type="flag" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element>
        <xs:element name="list" type="flags"/>
        <xs:element name="lists" type="flags" maxOccurs="2"/>
        <xs:element name="either"><xs:simpleType><xs:union memberTypes="flag xs:date"/></xs:simpleType></xs:element>
        <xs:element name="text"><xs:complexType><xs:simpleContent><xs:extension base="flag"><xs:attribute name="a" type="flag"/></xs:extension></xs:simpleContent></xs:complexType></xs:element>
        <xs:element name="empty" type="flag" default="${no}"/>
        <xs:element name="nil" type="flag" nillable="true"/>
      </xs:sequence>
      <xs:attribute name="fixed" type="flag" fixed="${yes}"/>
    </xs:complexType></xs:element>
  </xs:schema>`;
  const xml = `<r fixed="${yes}"><many>${yes}</many><many>${no}</many><wrapped><f>${no}</f></wrapped><list>${yes} ${no}</list><lists>${no}</lists><either>${no}</either><text a="${no}">${yes}</text><empty/><nil>${no}</nil></r>`;

  it('reads booleans and writes the same text', async () => {
    const { R, isValid } = importRoot(xsd);
    const api = await serveEcho(R);
    const value = (await api.post('/', xml)).json();
    expect(value).toEqual({
      fixed: true,
      many: [true, false],
      wrapped: [false],
      list: [true, false],
      lists: [[false]],
      either: false,
      text: { a: false, value: true },
      empty: false,
      nil: false,
    });
    expect((await api.postJson('/', value, XML)).text).toContain(
      xml.replace('<empty/>', `<empty>${no}</empty>`),
    );
    const nulls = await api.postJson('/', { ...value, many: [null, true], nil: null }, XML);
    expect([nulls.status, isValid(nulls.text)]).toEqual([201, true]);
  });

  it('compiles', async () => {
    const { source, warnings } = await importSchema(join(scratch({ 'r.xsd': xsd }), 'r.xsd'));
    expect([source, warnings]).toEqual([expect.stringContaining('empty!: boolean;'), '']);
  });
});
