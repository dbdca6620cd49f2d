import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Body, Controller, Post } from '@nestjs/common';
import { Validator } from '@seriousme/openapi-schema-validator';
import { ApiXmlBody, ApiXmlResponse, createXmlCodec } from 'nestjs-xml';
import { verifyXmlDocument } from 'nestjs-xml/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { toJavaScript } from '../../src/import/patterns/to-javascript.js';
import { serve, XML } from '../support/app.js';
import { cli, importSchema } from '../support/importer.js';
import { scratch } from '../support/scratch.js';
import { content, xsdErrors } from '../support/xml.js';

const read = (name) => readFileSync(join('test/xsd/schemas', name), 'utf8');
const schema = (inside) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">\n${inside}</xs:schema>`;

describe('a schema that uses most of XSD', () => {
  const files = Object.fromEntries(
    ['library.xsd', 'parts/values.xsd', 'parts/geo.xsd'].map((name) => [name, read(name)]),
  );
  const xml = read('library.xml');
  let imported, codec;
  beforeAll(async () => {
    imported = await importSchema('test/xsd/schemas/library.xsd');
    codec = createXmlCodec(imported.classes.Library);
  });

  it('gives classes that write a document back with the same content', () => {
    const written = codec.write(JSON.parse(JSON.stringify(codec.read(xml))));
    expect([xsdErrors(files, xml), xsdErrors(files, written), imported.warnings]).toEqual([
      [],
      [],
      '',
    ]);
    expect(content(written)).toEqual(
      content(xml.replaceAll('"l:', '"lib:').replace('xmlns:l=', 'xmlns:lib=')),
    );
  });

  it('gives values that lose no digit and keep their order', () => {
    expect(codec.read(xml)).toMatchObject({
      id: '9223372036854775807',
      sizes: [1, 2],
      holding: [{ state: 'new' }, { xsiType: 'lib:Book', part: { xsiType: 'lib:Leaflet' } }],
      contact: [{ person: 'A' }, { person: 'B', phone: ['1', '2'] }],
      remark: [{ complaint: 'Cold' }, { praise: 'Quiet' }, { complaint: 'Dark' }],
      fine: [{ value: '123456789012345678.90' }, { currency: 'EUR', value: null }, { value: null }],
      row: [[1, 2], [3]],
    });
  });

  it('exports a class for each root element', () => {
    expect(
      createXmlCodec(imported.classes.Praise, { declaration: false }).write({ value: 'Hi' }),
    ).toMatch(/^<lib:praise xmlns:lib="urn:lib">Hi</);
  });

  it('serves a contract-first route, with a valid document and an example that the contract accepts', async () => {
    const contract = { type: imported.classes.Library, xsd: 'test/xsd/schemas/library.xsd' };
    @Controller()
    class Routes {
      @Post() @ApiXmlBody(contract) @ApiXmlResponse(contract) echo(@Body() body: object) {
        return body;
      }
    }
    const api = await serve('express', { controllers: [Routes] });
    const document = api.document();
    expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
    expect(document.components.schemas.Library.description).toBe(
      "Ends a comment */ and a string '; throw 1; `${1}` \\",
    );
    verifyXmlDocument(document);
    const { example } = document.paths['/'].post.requestBody.content['application/xml'];
    expect(xsdErrors(files, example)).toEqual([]);
    const asJson = (await api.post('/', xml)).json();
    expect((await api.postJson('/', asJson, XML)).text).toBe((await api.post('/', xml, XML)).text);
  });
});

it('follows redefine, and gives awkward names usable ones', async () => {
  const folder = scratch({
    'base.xsd': schema(
      '<xs:complexType name="Object"><xs:sequence><xs:element name="a-b" type="xs:int"/></xs:sequence></xs:complexType>',
    ),
    'main.xsd':
      schema(`<xs:redefine schemaLocation="base.xsd"><xs:complexType name="Object"><xs:complexContent><xs:extension base="Object">
      <xs:sequence>${['a.b', '__proto__', 'toJSON', '名前', '_1'].map((name) => `<xs:element name="${name}" type="xs:int"/>`).join('')}</xs:sequence>
      </xs:extension></xs:complexContent></xs:complexType></xs:redefine><xs:element name="class" type="Object"/>`),
  });
  const codec = createXmlCodec((await importSchema(join(folder, 'main.xsd'))).classes.Class, {
    declaration: false,
  });
  const xml =
    '<class><a-b>1</a-b><a.b>2</a.b><__proto__>3</__proto__><toJSON>4</toJSON><名前>5</名前><_1>6</_1></class>';
  expect(codec.write(codec.read(xml))).toBe(xml);
});

it.each([
  ['[A-Z]{2}\\d', 'AB1', 'ab1'],
  ['^a$', '^a$', 'a'],
  ['[a-z-[aeiou]]+', 'xyz', 'xa'],
  ['[^\\S ]', '\t', ' '],
  ['\\i\\c*', 'é-1', '1a'],
  ['\\p{IsBasicLatin}\\P{Lu}', 'aa', 'éa'],
  ['a-[bc]\\-', 'a-b-', 'ab-'],
])('translates the pattern %s', (pattern, good, bad) => {
  const expression = new RegExp(`^(?:${toJavaScript(pattern)})$`, 'u');
  expect([expression.test(good), expression.test(bad)]).toEqual([true, false]);
});

describe('the command', () => {
  const run = (inside) => {
    const folder = scratch({ 'a.xsd': schema(inside) });
    const out = join(folder, 'out/a.ts');
    return { ...cli('import', join(folder, 'a.xsd'), '--out', out), isWritten: existsSync(out) };
  };

  it('reports what it cannot express, with file and line', () => {
    const { status, stderr } = run(`<xs:element name="a"><xs:complexType><xs:sequence>
      <xs:element name="b"><xs:simpleType><xs:restriction base="xs:date"><xs:minInclusive value="2000-01-01"/></xs:restriction></xs:simpleType></xs:element>
      </xs:sequence><xs:anyAttribute/></xs:complexType>
      <xs:unique name="u"><xs:selector xpath="b"/><xs:field xpath="."/></xs:unique></xs:element>`);
    expect(status).toBe(0);
    for (const note of ['a.xsd:3: xs:minInclusive', 'a.xsd:5: xs:unique'])
      expect(stderr).toContain(note);
  });

  it.each([
    ['<xs:element name="a" type="Missing"/>', /a\.xsd:2: the type "Missing" is not declared/],
    ['<xs:element name="a; throw 1"/>', /a\.xsd:2: .* is not a valid XML name/],
    ['<xs:include schemaLocation="gone.xsd"/>', /a\.xsd:2: cannot read .*gone\.xsd/],
    [
      '<xs:import schemaLocation="https://partner.invalid/a.xsd"/>',
      /a\.xsd:2: .*nothing is fetched/,
    ],
    ['<xs:element name="a">', /a\.xsd:2: .*not well-formed/],
  ])('writes nothing for %s', (inside, message) => {
    expect(run(inside)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(message),
      isWritten: false,
    });
  });

  it('has help, and shows it for wrong usage', () => {
    expect(cli('--help')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('import FILE.xsd --out FILE.ts'),
    });
    for (const args of [
      [],
      ['export'],
      ['import'],
      ['import', 'a.xsd', '--nope'],
      ['import', 'a.xsd', '--out', 'a.xsd'],
    ]) {
      expect(cli(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('Usage:') });
    }
    expect(cli('import', '--nope').stderr).toMatch(
      /^nestjs-xml: Unknown option '--nope'\.\n[^]*--help.*\n$/,
    );
    expect(cli('import', '.').stderr).toContain('It is a folder');
  });

  it("gives the sample's DTOs as they are committed", () => {
    expect(cli('import', 'sample/shipping/shipping-notice.xsd').stdout).toBe(
      readFileSync('sample/shipping/shipping-notice.generated.ts', 'utf8'),
    );
  });
});
