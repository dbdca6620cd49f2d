import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Body, Controller, Post } from '@nestjs/common';
import { ApiXmlBody, createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { importXsd } from '../../../src/import/import-xsd.js';
import { serve, XML } from '../../support/app.js';
import { serveEcho } from '../../support/imported-type.js';
import { cli, importSchema, load } from '../../support/importer.js';
import { scratch } from '../../support/scratch.js';
import { xsdErrors } from '../../support/xml.js';

const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:simpleType name="Status"><xs:restriction base="xs:string"><xs:enumeration value="run"/></xs:restriction></xs:simpleType>
  <xs:complexType name="Problem"><xs:attribute name="message" type="xs:string"/><xs:anyAttribute processContents="skip"/></xs:complexType>
  <xs:complexType name="Crash"><xs:complexContent><xs:extension base="Problem">
    <xs:attribute name="signal" type="xs:int"/></xs:extension></xs:complexContent></xs:complexType>
  <xs:element name="testcase"><xs:complexType><xs:sequence>
    <xs:choice minOccurs="0" maxOccurs="unbounded">
      <xs:element name="skipped" type="xs:string"/><xs:element name="error" type="Problem"/><xs:element name="failure" type="Problem"/>
    </xs:choice><xs:element name="log.text" minOccurs="0"/></xs:sequence>
    <xs:attribute name="name" type="xs:string" use="required"/><xs:attribute name="status" type="Status"/>
  </xs:complexType></xs:element></xs:schema>`;
const DOCUMENT = `<testcase xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" name="a" status="run"><failure message="m" b="c"/><skipped>s</skipped><error xsi:type="Crash" signal="9"/><log.text>t</log.text></testcase>`;
const path = join(scratch({ 'junit.xsd': XSD }), 'junit.xsd');

const sourceWith = (...renames) => importXsd(path, { renames, validators: true }).source;
const exportsOf = (source) => source.match(/(?<=^export \w+ )\w+/gm);
const echo = (type, xml) => {
  const codec = createXmlCodec(type, { declaration: false });
  return codec.write(codec.read(xml));
};

it('changes the names in TypeScript and JSON, and not the XML', async () => {
  const renames = [
    ...['Testcase=TestCase', 'TestcaseSkippedGroup=Outcome', 'TaggedCrash=Died', 'Status=State'],
    ...['Testcase.skippedGroup=outcomes', 'TestCase.name=title', 'Outcome.failure=failed'],
    ...['Problem.message=text', 'Problem.anyAttributes=more'],
  ];
  const flags = renames.flatMap((rename) => ['--rename', rename]);
  const { classes } = await importSchema(path, '--validators', ...flags);
  expect(classes.StateValues).toEqual(['run']);
  const api = await serveEcho(classes.TestCase);
  const json = (await api.post('/', DOCUMENT)).json();
  expect(json).toEqual({
    title: 'a',
    status: 'run',
    outcomes: [
      { failed: { text: 'm', more: { b: 'c' } } },
      { skipped: 's' },
      { error: { xsiType: 'Crash', signal: 9 } },
    ],
    logText: 't',
  });
  const { text } = await api.postJson('/', json, XML);
  expect(text).toBe(echo(load(sourceWith()).Testcase, DOCUMENT));
  expect(xsdErrors({ 'a.xsd': XSD }, text)).toEqual([]);
  const both = await api.postJson('/', { title: 'a', outcomes: [{ skipped: '', failed: {} }] });
  expect(both.text).toContain('skipped and failed exclude each other');
});

it.each([
  ['test/xsd/schemas/library.xsd', 'camel'],
  ['test/xsd/schemas/library.xsd', 'xml'],
  ['test/xsd/schemas/library.xml', 'camel'],
  ['sample/shipping/shipping-notice.xsd', 'camel'],
] as const)('writes the same XML with every name of %s changed (%s)', (file, names) => {
  const { source, roots } = importXsd(file, { names, validators: true });
  const renames = exportsOf(source).flatMap((name) =>
    name === 'xsiTypes' ? [] : `${name}=New${name}`,
  );
  const bodies = source.matchAll(/^export class (\w+).*\{\n([^]*?)^\}/gm);
  for (const [, name, body] of bodies)
    for (const [, key] of body.matchAll(/^ {2}'?([\w.-]+)'?[?!]:/gm))
      renames.push(`${name}.${key}=key${renames.length}`);
  const before = load(source);
  const after = load(importXsd(file, { names, validators: true, renames }).source);
  const documents = roots.map((root) => [root, createXmlCodec(before[root]).example()]);
  if (before.Library)
    documents.push(['Library', readFileSync('test/xsd/schemas/library.xml', 'utf8')]);
  for (const [root, xml] of documents)
    expect(echo(after[`New${root}`], xml)).toBe(echo(before[root], xml));
});

it.each(['Problem', 'Crash', 'TestcaseSkippedGroup'])(
  'keeps the element that each class is written as alone, with %s renamed',
  (old) => {
    const [before, after] = [load(sourceWith()), load(sourceWith(`${old}=Other`))];
    for (const name of Object.keys(before).filter((key) => typeof before[key] === 'function')) {
      const xml = createXmlCodec(before[name]).example();
      expect(echo(after[name === old ? 'Other' : name], xml)).toBe(echo(before[name], xml));
    }
  },
);

it('reads a renamed class with no root under its old name, or as the route says', async () => {
  const type = load(sourceWith('Problem=Other')).Other;
  @Controller()
  class Routes {
    @Post('old') @ApiXmlBody({ type }) old(@Body() body: object) {
      return body;
    }
    @Post('named') @ApiXmlBody({ type, root: 'error' }) named() {}
    @Post('any') @ApiXmlBody({ type, tolerate: ['root'] }) any() {}
  }
  const api = await serve('express', { controllers: [Routes] });
  expect((await api.post('/old', '<Problem message="m"/>')).json()).toEqual({ message: 'm' });
  const replies = await Promise.all(
    ['/old', '/named', '/any'].map((at) => api.post(at, '<error/>')),
  );
  expect(replies.map(({ status }) => status)).toEqual([400, 201, 201]);
});

it('swaps names, and then takes a class by its old name', () => {
  const { Problem } = load(
    sourceWith(
      ...['Testcase=Problem', 'Problem=Testcase', 'Testcase.name=status', 'Testcase.status=name'],
    ),
  );
  expect(createXmlCodec(Problem).read(DOCUMENT)).toMatchObject({ status: 'a', name: 'run' });
  expect(echo(Problem, DOCUMENT)).toBe(echo(load(sourceWith()).Testcase, DOCUMENT));
});

it('leaves the numbers of other classes alone', () => {
  const samples = [...'abcd'].map((name) => [name, `<create xmlns="urn:${name}">1</create>`]);
  const folder = scratch(Object.fromEntries(samples));
  const files = samples.map(([name]) => join(folder, name));
  expect(importXsd(files, { renames: ['Create=First', 'Create2=Third'] }).roots).toEqual([
    'First',
    'CreateElement',
    'Third',
    'Create3',
  ]);
});

it('renames types and lists of values, and a property with a dot', () => {
  const renames = ['StatusValues=STATES', 'AnyContent=Log', 'Testcase.log.text=log'];
  const { source } = importXsd(path, { renames, names: 'xml' });
  expect(source).toContain('export type Status = (typeof STATES)[number];');
  expect(source).toContain('  log?: Log;');
});

describe('a wrong rename', () => {
  it.each([
    ...['', 'A', 'A=', '=B', 'A=B=C', '.a=b', 'A.=b', 'A\n=B'].map((text) => [text, 'write it as']),
    ...['1a', 'A B', 'A.b', 'A$', 'A{}'].map((to) => [`Problem=${to}`, 'only letters']),
    ...['class', 'xsiTypes', '__decorate'].map((to) => [`Problem=${to}`, 'with a capital']),
    ...['Object', 'XmlRoot', 'ApiExtension', 'PropertyDecorator'].map((to) => [
      `Problem=${to}`,
      `${to} is reserved`,
    ]),
    ...['Type', 'Must'].map((to) => [`Status=${to}`, `declares another ${to}`]),
    ['Problem=ANY_CONTENT', 'declares another ANY_CONTENT'],
    ...['__proto__', 'constructor', 'prototype', 'toJSON', 'then', 'xsiType'].map((to) => [
      `Problem.message=${to}`,
      `a property called ${to}`,
    ]),
    ['TestCase=A', 'there is no class or type TestCase. Did you mean Testcase'],
    ['Problm.message=a', 'there is no class Problm. Did you mean Problem'],
    ['Testcase.skipped=a', 'Testcase has no property skipped. Did you mean skippedGroup?'],
    ['Crash.message=text', 'with Problem.message=text'],
    ['TaggedCrash.xsiType=kind', 'xsiType has that name in every class'],
    ['Problem=Crash', 'Problem and Crash would both be called Crash'],
    ['Problem=StatusValues', 'would both be called StatusValues'],
    ['Status=Crash', 'Crash and Status would both be called Crash'],
    ['Status=A,Crash=AValues', 'would both be called AValues'],
    ['Testcase.name=status', 'Testcase would have two properties called status'],
    ['Crash.signal=message', 'Crash would have two properties called message'],
    ['Problem.message=signal', 'Crash would have two properties called signal'],
    ['Problem=A,Problem=B', 'Problem=A already renames Problem'],
    ['Problem=A,Problem.message=b,A.message=c', 'Problem.message=b already renames'],
  ])('such as %j is refused', (renames, message) => {
    expect(() => sourceWith(...renames.split(','))).toThrow(message);
  });

  it('leaves the file as it was, and exits with 2', () => {
    const out = join(scratch({ 'a.ts': 'before' }), 'a.ts');
    expect(cli('import', path, '--out', out, '--rename', 'Nothing=B')).toMatchObject({
      status: 2,
      stderr: 'nestjs-xml: --rename "Nothing=B": there is no class or type Nothing.\n',
    });
    expect(readFileSync(out, 'utf8')).toBe('before');
  });
});
