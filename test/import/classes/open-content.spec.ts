import { join } from 'node:path';
import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { Validator } from '@seriousme/openapi-schema-validator';
import { ApiXmlBody, ApiXmlResponse, createXmlCodec } from 'nestjs-xml';
import { verifyXmlDocument } from 'nestjs-xml/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { serve, XML } from '../../support/app.js';
import { cli, importSchema } from '../../support/importer.js';
import { scratch } from '../../support/scratch.js';
import { content, xsdErrors } from '../../support/xml.js';

const XS = 'http://www.w3.org/2001/XMLSchema';
const XSI = `xmlns:xsi="${XS}-instance"`;
const schema = (inside, more = '') => `<xs:schema xmlns:xs="${XS}" ${more}>\n${inside}</xs:schema>`;
const root = (name, elements, attributes = '') =>
  `<xs:element name="${name}"><xs:complexType><xs:sequence>${elements}</xs:sequence>${attributes}</xs:complexType></xs:element>`;
const ANY = '<xs:anyAttribute processContents="skip"/>';
const MANY = 'minOccurs="0" maxOccurs="unbounded"';

async function load(xsd, ...flags) {
  const path = join(scratch({ 'a.xsd': xsd }), 'a.xsd');
  const imported = await importSchema(path, ...flags);
  const codec = (name) => createXmlCodec(imported.classes[name], { declaration: false });
  /** Both the document and what comes back through JSON must be valid. */
  const echo = (name, xml) => {
    const value = JSON.parse(JSON.stringify(codec(name).read(xml)));
    const written = codec(name).write(value);
    expect([xml, written].flatMap((each) => xsdErrors({ 'a.xsd': xsd }, each))).toEqual([]);
    return { value, written };
  };
  return { ...imported, path, codec, echo };
}

async function route(type, xsd?) {
  const pipe = new ValidationPipe({
    expectedType: type,
    whitelist: true,
    forbidNonWhitelisted: true,
    transform: true,
  });
  @Controller()
  class Routes {
    @Post() @ApiXmlBody({ type, xsd }) @ApiXmlResponse({ type, xsd }) echo(
      @Body(pipe) body: object,
    ) {
      return body;
    }
  }
  const api = await serve('express', { controllers: [Routes] });
  expect(await new Validator().validate(structuredClone(api.document()))).toEqual({ valid: true });
  verifyXmlDocument(api.document());
  return api;
}

describe('what a schema leaves open', () => {
  let open;
  beforeAll(async () => {
    open = await load(
      schema(
        `<xs:attributeGroup name="open">${ANY}</xs:attributeGroup>
        <xs:complexType name="Base"><xs:attribute name="id"/><xs:attributeGroup ref="open"/></xs:complexType>
        <xs:complexType name="Wide"><xs:complexContent><xs:extension base="Base">${ANY}</xs:extension></xs:complexContent></xs:complexType>
        <xs:complexType name="Narrow"><xs:complexContent><xs:restriction base="Base"/></xs:complexContent></xs:complexType>
        <xs:complexType name="Fee"><xs:simpleContent><xs:extension base="xs:int"><xs:attribute name="unit"/></xs:extension></xs:simpleContent></xs:complexType>
        <xs:complexType name="Code"><xs:simpleContent><xs:extension base="xs:QName">${ANY}</xs:extension></xs:simpleContent></xs:complexType>
        <xs:simpleType name="Names"><xs:list itemType="xs:QName"/></xs:simpleType>
        <xs:simpleType name="Fault"><xs:restriction base="xs:QName"><xs:enumeration value="s:Sender"/></xs:restriction></xs:simpleType>
        <xs:element name="org"/><xs:element name="five" type="xs:int" default="5"/>` +
          root(
            'r',
            `<xs:element name="wide" type="Wide" minOccurs="0"/>
            ${root('tags', `<xs:element name="tag" type="xs:string" ${MANY}/>`, ANY).replace('>', ' minOccurs="0">')}`,
            ANY,
          ) +
          root('u', `<xs:element name="org" nillable="true" ${MANY}/>`) +
          root(
            'q',
            `<xs:element name="name" type="xs:QName" ${MANY}/><xs:element name="names" type="Names" minOccurs="0"/>
            <xs:element name="code" type="Code" minOccurs="0"/><xs:element name="fault" type="Fault" minOccurs="0"/>`,
            '<xs:attribute name="ref" type="xs:QName"/><xs:attribute name="refs" type="Names"/>',
          ) +
          root(
            'd',
            `<xs:element name="n" type="xs:int" default="5" nillable="true" ${MANY}/>
            <xs:element name="s" type="xs:string" default="it's" minOccurs="0"/><xs:element name="f" type="xs:boolean" fixed="true" minOccurs="0"/>
            <xs:element name="fee" type="Fee" default="7" ${MANY}/><xs:element name="tip" type="Fee" default="8" minOccurs="0"/>
            <xs:element name="free" default="x" minOccurs="0"/>`,
          ),
        'xmlns:s="urn:s"',
      ),
    );
  });

  it.each([
    [
      'R',
      '<r xmlns:x="urn:x" a="1" x:b="2" xml:lang="en"/>',
      { anyAttributes: { a: '1', 'xmlns:x': 'urn:x', 'x:b': '2', 'xml:lang': 'en' } },
    ],
    [
      'R',
      '<r xmlns:x="urn:x" xmlns:t="urn:t"><wide id="1" x:id="t:a"/><tags n="&quot;"><tag>a</tag></tags></r>',
      {
        wide: {
          id: '1',
          anyAttributes: { 'xmlns:x': 'urn:x', 'xmlns:t': 'urn:t', 'x:id': 't:a' },
        },
        tags: { tag: ['a'], anyAttributes: { n: '"' } },
      },
    ],
    ['Org', '<org id="7">R&amp;D</org>', { anyAttributes: { id: '7' }, value: 'R&D' }],
    ['Org', '<org>R&amp;<b>D</b></org>', { xml: 'R&amp;<b>D</b>' }],
    [
      'U',
      '<u xmlns:x="urn:x"><org>R&amp;D</org><org/><org id="7">R&amp;D</org><org x:a="1"/><org>a<x:b/>c</org></u>',
      {
        org: [
          'R&D',
          '',
          { anyAttributes: { id: '7' }, value: 'R&D' },
          { anyAttributes: { 'xmlns:x': 'urn:x', 'x:a': '1' } },
          { xml: 'a<x:b xmlns:x="urn:x"/>c' },
        ],
      },
    ],
    [
      'U',
      `<u ${XSI} xmlns:xs="${XS}"><org xsi:type="xs:int">1</org><org xsi:nil="true"/><org id="1" xsi:nil="true"/></u>`,
      {
        org: [
          { anyAttributes: { 'xsi:type': `{${XS}}xs:int` }, value: '1' },
          null,
          { anyAttributes: { id: '1' }, value: null },
        ],
      },
    ],
    [
      'Q',
      '<q xmlns:t="urn:t" ref="t:a" refs="t:b c"><name xmlns:t="urn:u">t:d</name><name>t:e</name><names>t:f xml:g</names>' +
        '<code xmlns:v="urn:v" v:a="1">v:h</code><fault xmlns:z="urn:s">z:Sender</fault></q>',
      {
        ref: '{urn:t}t:a',
        refs: ['{urn:t}t:b', 'c'],
        name: ['{urn:u}t:d', '{urn:t}t:e'],
        names: ['{urn:t}t:f', 'xml:g'],
        code: { value: '{urn:v}v:h', anyAttributes: { 'xmlns:v': 'urn:v', 'v:a': '1' } },
        fault: '{urn:s}z:Sender',
      },
    ],
  ])('keeps all of %s %s', (name, xml, expected) => {
    const { value, written } = open.echo(name, xml);
    expect(value).toEqual(expected);
    expect(content(written)).toEqual(content(xml));
    expect(open.codec(name).read(written)).toEqual(expected);
    expect(xsdErrors(open.codec(name).xsd(), written.replace(/ xsi:type="[^"]*"/, ''))).toEqual([]);
  });

  it('gives a restriction no wildcard of its base', () => {
    expect(open.codec('Narrow').read('<Narrow xmlns:x="urn:x" x:a="1"/>')).toEqual({});
  });

  it('finds a prefix for a name that has none, or whose own is taken', () => {
    expect(open.codec('Q').write({ ref: '{urn:a}t:a', refs: ['{urn:b}t:b', '{urn:c}c'] })).toBe(
      '<q xmlns:t="urn:a" xmlns:ns1="urn:b" xmlns:ns2="urn:c" ref="t:a" refs="ns1:b ns2:c"/>',
    );
  });

  it.each([
    [{ 'a b': '1' }, /"a b" cannot be the name/],
    [{ xmlns: 'urn:x' }, /"xmlns" cannot be the name/],
    [{ 'x:a': '1' }, /needs its namespace/],
    [{ 'x:a': '1', 'xmlns:x': '' }, /cannot stand for/],
    [{ id: '1' }, /"id" already/],
    [{ 'x:a': '', 'y:a': '', 'xmlns:x': 'urn:x', 'xmlns:y': 'urn:x' }, /"y:a" already/],
    [{ a: {} }, /anyAttributes\.a/],
  ])('refuses to write the attributes %j', (anyAttributes, message) => {
    expect(() => open.codec('Base').write({ anyAttributes })).toThrow(message);
  });

  it('limits how far copies of a namespace can swell a document', () => {
    const xml = `<q xmlns:t="urn:${'t'.repeat(1000)}" refs="${'t:a '.repeat(1000)}"/>`;
    expect(() => open.codec('Q').read(xml)).toThrow(/too many copies/);
  });

  it('reads an empty element as its default or fixed value, unless it is free text', () => {
    const xml = `<d ${XSI}><n/><n>1</n><n xsi:nil="true"/><s></s><f/><fee unit="a"/><tip/><free/></d>`;
    expect(open.echo('D', xml).value).toEqual({
      n: [5, 1, null],
      s: '',
      f: true,
      fee: [{ unit: 'a', value: 7 }],
      tip: { value: 8 },
      free: '',
    });
    expect(open.echo('D', '<d><s> </s></d>').value).toEqual({ s: ' ' });
    expect(open.echo('Five', '<five/>').value).toEqual({ value: 5 });
  });

  it.each([
    ['R', '<r xmlns:x="urn:x" a="1" x:b="2"/>'],
    ['U', '<u><org id="7">R&amp;D</org></u>'],
    ['Q', '<q xmlns:t="urn:t" ref="t:a"/>'],
  ])('serves %s, as XML and as JSON', async (name, xml) => {
    const api = await route(open.classes[name], open.path);
    const asJson = (await api.post('/', xml)).json();
    expect(content((await api.postJson('/', asJson, XML)).text)).toEqual(content(xml));
  });
});

describe('a schema with derived types and prefixes of its own', () => {
  let derived;
  beforeAll(async () => {
    const heir = (name) =>
      `<xs:complexType name="${name}"><xs:complexContent><xs:extension base="p:Part"/></xs:complexContent></xs:complexType>`;
    derived = await load(
      schema(
        `<xs:complexType name="Part"><xs:sequence><xs:element name="part" type="p:Part" minOccurs="0"/></xs:sequence></xs:complexType>
        ${heir('Nut')}${heir('Bolt')}
        <xs:complexType name="Box"><xs:sequence><xs:element name="part" type="p:Part"/></xs:sequence></xs:complexType>
        <xs:complexType name="Van"><xs:sequence><xs:element name="box" type="p:Box"/></xs:sequence></xs:complexType>` +
          root('r', '', `<xs:attribute name="ref" type="xs:QName"/>${ANY}`),
        'targetNamespace="urn:p" xmlns:p="urn:p"',
      ),
    );
  });

  it('has classes that each work alone', async () => {
    const value = { box: { part: { xsiType: 'p:Nut', part: { xsiType: 'p:Bolt' } } } };
    const api = await route(derived.classes.Van);
    const { text } = await api.postJson('/', value, XML);
    expect(text).toContain('xmlns:p="urn:p"');
    expect((await api.post('/', text)).json()).toEqual(value);
    for (const name of Object.keys(derived.classes).filter((each) => each !== 'xsiTypes')) {
      const codec = derived.codec(name);
      expect(codec.write(codec.read(`<${name === 'R' ? 'r xmlns="urn:p"' : name}/>`))).toMatch(
        /^<[\w:]+[^<]*\/>$/,
      );
    }
  });

  it("keeps a sender's prefix from hiding one of the classes'", () => {
    const { written } = derived.echo('R', '<r xmlns="urn:p" xmlns:p="urn:x" p:a="p:b" ref="c"/>');
    expect(derived.codec('R').read(written)).toEqual({
      ref: '{urn:p}ns2:c',
      anyAttributes: { 'xmlns:ns1': 'urn:x', 'ns1:a': 'ns1:b' },
    });
  });
});

it("keeps the schema's spelling under --names xml, but for unsafe keys", async () => {
  const names = ['P_13_1', 'a-b', 'a.b', '__proto__', 'toJSON', 'constructor', 'prototype'];
  const { echo } = await load(
    schema(root('r', names.map((name) => `<xs:element name="${name}" type="xs:int"/>`).join(''))),
    '--names',
    'xml',
  );
  const xml = `<r>${names.map((name) => `<${name}>1</${name}>`).join('')}</r>`;
  const { value, written } = echo('R', xml);
  expect(Object.keys(value)).toEqual(names.map((name, at) => (at < 3 ? name : `${name}Element`)));
  expect(written).toBe(xml);
  expect(cli('import', 'a.xsd', '--names', 'snake').status).toBe(2);
});

it('prints each kind of warning once, with its count and its first place', () => {
  const elements = ['a', 'b', 'c'].map((name) => `<xs:element name="${name}" type="xs:float"/>\n`);
  const folder = scratch({ 'a.xsd': schema(root('r', elements.join(''))) });
  expect(cli('import', join(folder, 'a.xsd')).stderr.match(/.*xs:float.*/g)).toEqual([
    expect.stringMatching(/a\.xsd:2: xs:float .* first of 3 places/),
  ]);
});
