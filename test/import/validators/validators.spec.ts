import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse, createXmlCodec } from 'nestjs-xml';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { importXsd } from '../../../src/import/import-xsd.js';
import { serve, XML } from '../../support/app.js';
import { cli, importSchema, load } from '../../support/importer.js';
import { scratch } from '../../support/scratch.js';
import { content, xsdErrors } from '../../support/xml.js';

const FACETS = 'test/xsd/schemas/facets.xsd';
const STRICT = { whitelist: true, forbidNonWhitelisted: true, forbidUnknownValues: true };
const document = (inside) =>
  `<r xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">${inside}</r>`;
const errorsOf = (xml) => xsdErrors({ 'facets.xsd': readFileSync(FACETS, 'utf8') }, xml);
const type = (more = '') =>
  `<type><text/><bytes/><tags/><label/><gone xsi:nil="true"/>${more}</type>`;

const VALID = [
  '',
  '<short>😀a</short>',
  '<short>a\uFE0F</short>',
  '<token>\n  a   b\n</token>',
  '<line>a\tb/\u2028</line>',
  '<digits>٤٢</digits>',
  '<city> New\n York </city>',
  '<share>0.999999999999999999999</share><share>-0.0</share>',
  '<money>0012.3400</money>',
  '<long>9223372036854775807</long>',
  '<byte>-128</byte><byte xsi:nil="true"/>',
  '<ratio>1.5</ratio><flag>false</flag>',
  '<when>2031-04-05T24:00:00</when><span>-P1DT0.5S</span>',
  '<data>YWJj\nZA==</data><hex> 0f </hex>',
  '<data/><hex/>',
  '<pair>1 2</pair><pair/>',
  ...['7', '007', '1234', 'big', '2031-04-05'].map((size) => `<size>${size}</size>`),
  '<usual/>',
  type(),
  type(`<min><n>1</n>${type()}</min>`),
  '<empty/>',
  '<min><n>1</n></min><min xsi:nil="true"/>',
  '<marked xsi:nil="true"/>',
  '<marked xsi:nil="true" why="no"/>',
  '<shape xsi:nil="true" xsi:type="Frame"/>',
  '<shape><name>ab</name></shape><shape xsi:nil="true"/>',
  '<main><name>ab</name></main>',
  '<main xsi:type="Frame"><name>ab</name><inner><name>cd</name></inner><inner xsi:type="Shape"><name>ef</name></inner></main>',
  '<open/><open id="1">a</open><open><b/></open><open xsi:nil="true"/>',
  '<marked valueOf="1" x="2"><a>1</a><b>2</b></marked>',
  '<level>01</level>',
  '<ref xmlns:s="http://www.w3.org/2001/XMLSchema">s:int</ref>',
  '<left>1</left>',
  '<right>1</right><right>2</right>',
];

const INVALID_XML = [
  ['<short>😀</short>', 'short must have 2 characters'],
  ['<short>ab\uFE0F</short>', 'short must have 2 characters'],
  ['<token>a  bc</token>', 'token must have at most 3 characters'],
  ['<token>A</token>', 'token must match'],
  ['<digits> 42</digits>', 'digits must match'],
  ['<city>Paris</city>', 'city must be one of New York, Rome'],
  ['<share>1.00</share>', 'share must hold only items that are below 1'],
  ['<share>0</share>'.repeat(3), 'share must contain no more than 2'],
  ['<money>1.234</money>', 'money must have at most 4 digits and 2 decimal places'],
  ['<version>1.1</version>', 'version must be one of 1.0'],
  ['<long>9223372036854775808</long>', 'long must be at most 9223372036854775807'],
  ['<byte>128</byte>', 'byte must'],
  ['<when>2031-13-05T00:00:00</when>', 'when must be a date and time'],
  ['<span>P</span>', 'span must be a duration'],
  ['<pair>1 2 3</pair>', 'pair must'],
  ['<size>128</size>', 'size must'],
  [type('<min><n>200</n></min>'), 'type.min.n must not be greater than 127'],
  ['<marked><a>1</a></marked>', 'marked.b must'],
  ['<shape><name>a</name></shape>', 'shape[].0.name must'],
  ['<main xsi:type="Frame"><name>ab</name><inner><name/></inner></main>', 'main.inner.0.name must'],
  ['<level>2</level>', 'level must be one of 1, big'],
  ['<right>1</right>', 'right must contain at least 2'],
];

const INVALID_JSON = [
  [{ short: null }, 'short must'],
  [{ ratio: 1 }, 'ratio must be an array'],
  [{ type: [] }, 'type must be an object'],
  [{ type: {} }, 'type.gone must'],
  [{ min: [[]] }, 'min must hold only items that are objects, or null'],
  [{ min: [null, { n: 1, extra: 1 }] }, 'extra should not exist'],
  [{ empty: { extra: 1 } }, 'extra should not exist'],
  [{ main: { name: 'ab', inner: [] } }, 'inner should not exist'],
  [{ main: { xsiType: 'Other', name: 'ab' } }, 'main must have one of these as its xsiType'],
  [{ open: [{ value: 1 }] }, 'open must'],
  [{ marked: { anyAttributes: { x: {} } } }, 'anyAttributes must be an object of strings'],
  [{ left: 1, right: [1, 2] }, 'left and right exclude each other'],
] as const;

describe.each([
  [true, { transform: true }],
  [false, { transform: true, transformOptions: { enableImplicitConversion: true } }],
  [true, { transform: false }],
])('with useDefineForClassFields %s and %j', (useDefineForClassFields, options) => {
  let api, classes, received;
  beforeAll(async () => {
    classes = load(importXsd(FACETS, { validators: true }).source, { useDefineForClassFields });
    const { R } = classes;
    const pipe = new ValidationPipe({ ...STRICT, ...options, expectedType: R });
    @Controller()
    class Routes {
      @Post() @ApiXmlBody({ type: R }) @ApiXmlResponse({ type: R }) echo(@Body(pipe) body: object) {
        return (received = body);
      }
    }
    api = await serve('express', { controllers: [Routes] });
  });

  it.each(VALID)('passes %j unchanged, as XML and as JSON', async (inside) => {
    const xml = document(inside);
    const codec = createXmlCodec(classes.R);
    const value = codec.read(xml);
    expect(errorsOf(xml)).toEqual([]);
    expect((await api.post('/', xml)).json()).toEqual(value);
    expect((await api.postJson('/', value)).json()).toEqual(value);
    expect(content((await api.post('/', xml, XML)).text)).toEqual(content(codec.write(value)));
  });

  it.each(INVALID_XML)('refuses %j', async (inside, message) => {
    expect(errorsOf(document(inside))).not.toEqual([]);
    const { status, text } = await api.post('/', document(inside));
    expect([status, text]).toEqual([400, expect.stringContaining(message)]);
  });

  it.each(INVALID_JSON)('refuses %j', async (body, message) => {
    const { status, text } = await api.postJson('/', body);
    expect([status, text]).toEqual([400, expect.stringContaining(message)]);
  });

  it('compares decimals by value', async () => {
    const status = async (body) => (await api.postJson('/', body)).status;
    expect(await status({ version: '1.00' })).toBe(201);
    expect(await status({ share: [`-0.${'0'.repeat(400)}1`] })).toBe(400);
  });

  it.runIf(options.transform)('gives each member of a union its class', async () => {
    await api.postJson('/', { main: { xsiType: 'Frame', name: 'ab', inner: [{ name: 'cd' }] } });
    expect(received.main.constructor).toBe(classes.TaggedFrame);
    expect(received.main.inner[0].constructor).toBe(classes.Shape);
  });
});

it('compiles, and leaves names such as Type and Min to the schema', async () => {
  const { classes, source } = await importSchema(FACETS);
  expect(source).toContain('Type as $Type');
  expect(Object.keys(classes).sort()).toEqual(Object.keys(load(importXsd(FACETS).source)).sort());
});

describe('the command', () => {
  const both = { 'class-validator': '*', 'class-transformer': '*' };
  it.each([
    [both, [], true],
    [both, ['--no-validators'], false],
    [{ 'class-validator': '*' }, [], false],
    [{}, ['--validators'], true],
  ])('in a project with %j and with %j, adds validators: %s', (dependencies, flags, expected) => {
    const project = scratch({ 'package.json': JSON.stringify({ dependencies }) }, tmpdir());
    const out = join(project, 'src/new/dtos.ts');
    const { stdout } = cli('import', FACETS, '--out', out, ...flags);
    expect(readFileSync(out, 'utf8').includes('class-validator')).toBe(expected);
    expect(stdout.includes('whitelist: true }) will empty every body')).toBe(!expected);
  });

  it('refuses both flags at once', () => {
    expect(cli('import', FACETS, '--validators', '--no-validators').status).toBe(2);
  });
});

it('writes documentation as JSDoc that has no tags and does not end early', () => {
  const text = 'a@b.example */ x\u2028@deprecated {@link y} no@internal\n@ts-ignore';
  const note = `<xs:annotation><xs:documentation>${text}</xs:documentation></xs:annotation>`;
  const folder = scratch({
    'a.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:complexType name="A">${note}<xs:attribute name="b">${note}</xs:attribute></xs:complexType></xs:schema>`,
  });
  const { source } = importXsd(join(folder, 'a.xsd'));
  const file = ts.createSourceFile('a.ts', source, ts.ScriptTarget.Latest, true);
  const declaration = file.statements.find(ts.isClassDeclaration);
  for (const node of [declaration, declaration.members[0]]) {
    expect(ts.getJSDocTags(node)).toEqual([]);
    expect(ts.getJSDocCommentsAndTags(node).map(({ comment }) => comment)).toEqual([
      'a@b.example *\\/ x &#64;deprecated {&#64;link y} no&#64;internal &#64;ts-ignore',
    ]);
  }
});
