import { join } from 'node:path';
import { Body, Controller, Post } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { importXsd } from '../../src/import/import-xsd.js';
import { XsdValidator } from '../../src/xsd/validator.js';
import { serve, XML } from '../support/app.js';
import { importSchema } from '../support/importer.js';
import { scratch } from '../support/scratch.js';
import { content, xsdErrors } from '../support/xml.js';

const PREFIXES = 'xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:a="urn:a" xmlns:b="urn:b"';
const wsdl = (inside) =>
  `<?xml version="1.0"?>\n<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" ${PREFIXES} targetNamespace="urn:w">\n${inside}</definitions>`;
const schema = (namespace, inside) =>
  `<xs:schema\n targetNamespace="${namespace}" elementFormDefault="qualified">${inside}</xs:schema>`;
const types = (...schemas) => `<types>${schemas.join('\n')}</types>`;
const standalone = (...args: [string, string]) => schema(...args).replace('\n', ` ${PREFIXES}`);
const holding = (name, inside) =>
  `<xs:element name="${name}"><xs:complexType><xs:sequence>${inside}</xs:sequence></xs:complexType></xs:element>`;
const int = (name) => `<xs:element name="${name}" type="xs:int"/>`;
const pathOf = (files) => join(scratch(files), Object.keys(files)[0]);

describe('a WSDL whose schemas need each other', () => {
  const path = pathOf({
    'service (1).wsdl': wsdl(
      `<import namespace="urn:w" location="https://partner.invalid/service?wsdl=1"/>` +
        types(
          schema(
            'urn:a',
            `<xs:import namespace="urn:b"/>${holding('order', '<xs:element ref="b:line"/><xs:element ref="b:count"/>')}`,
          ),
          schema('urn:b', holding('line', '<xs:element ref="a:größe"/>')),
          schema('urn:b', int('count')),
          schema('urn:a', int('größe')),
          '<xs:schema/>',
        ),
    ),
    'service_wsdl=1.wsdl': wsdl(
      `<import namespace="urn:w" location="service (1).wsdl"/>${types(schema('urn:c', int('ping')))}`,
    ),
  });
  const xml =
    '<order xmlns="urn:a" xmlns:b="urn:b"><b:line><größe>1</größe></b:line><b:count>2</b:count></order>';

  it('gives a class for the elements of each', () => {
    expect(importXsd(path)).toMatchObject({
      roots: ['Line', 'Order', 'Count', 'Große', 'Ping'],
      notes: [],
      source: expect.stringContaining('from service__1_.wsdl.'),
    });
  });

  it('is enforced on a route, and served as XSD', async () => {
    const contract = { type: (await importSchema(path)).classes.Order, xsd: path };
    @Controller()
    class Routes {
      @Post() @ApiXmlBody(contract) @ApiXmlResponse(contract) echo(@Body() body: object) {
        return body;
      }
    }
    const api = await serve('express', { controllers: [Routes], xml: { xsd: { path: '/xsd' } } });
    expect(content((await api.post('/', xml, XML)).text)).toEqual(content(xml));
    expect((await api.post('/', xml.replace('>2<', '>9999999999<'))).status).toBe(400);

    const files = {};
    const names = new Set(['service__1_.xsd']);
    for (const name of names) {
      files[name] = (await api.get(`/xsd/${name}`)).text;
      for (const [, each] of files[name].matchAll(/schemaLocation="(.*?)"/g)) names.add(each);
    }
    const documents = [xml, '<ping xmlns="urn:c">1</ping>', '<ping xmlns="urn:c">x</ping>'];
    expect(documents.map((each) => xsdErrors(files, each).length)).toEqual([0, 0, 1]);
  });
});

it.each([
  wsdl(
    types(
      '<xs:schema><xs:import namespace="urn:a" schemaLocation="https://p.invalid/s?xsd=1"/></xs:schema>',
    ),
  ),
  wsdl(`<import namespace="urn:a" location="a.xsd"/>`),
  `<description xmlns="http://www.w3.org/ns/wsdl" ${PREFIXES}>${types('<xs:import namespace="urn:a" schemaLocation="a.xsd"/>')}</description>`,
  `<description xmlns="http://www.w3.org/ns/wsdl" ${PREFIXES}>${types(schema('urn:a', int('ping')))}</description>`,
])('finds the schema of %s', async (text) => {
  const path = pathOf({ service: text, 'a.xsd': standalone('urn:a', int('ping')) });
  expect(importXsd(path).roots).toEqual(['Ping']);
  expect((await XsdValidator.load(path)).validate('<ping xmlns="urn:a">1</ping>')).toEqual([]);
});

it('takes the schema that stands in a .NET DataSet as any XML', async () => {
  const inside = `<xs:import namespace="http://www.w3.org/2001/XMLSchema"/>${holding('rows', '<xs:element ref="xs:schema"></xs:element><xs:any processContents="lax"/>')}`;
  const path = pathOf({ 's.wsdl': wsdl(types(schema('urn:a', inside))) });
  expect(importXsd(path).roots).toEqual(['Rows']);
  const validator = await XsdValidator.load(path);
  expect(validator.validate(`<rows xmlns="urn:a" ${PREFIXES}><xs:schema/><d/></rows>`)).toEqual([]);
  expect(validator.validate('<rows xmlns="urn:a"><d/></rows>')).toHaveLength(1);
});

it.each(['\n', '\r\n'])("names the WSDL's own line, with %j", async (end) => {
  const broken = schema('urn:b', '\n<xs:element name="x" type="b:Missing"/>');
  const text = wsdl(types(schema('urn:a', int('a')), broken));
  const path = pathOf({ 's.wsdl': text.replaceAll('\n', end) });
  expect(() => importXsd(path)).toThrow(/s\.wsdl:7: the type "b:Missing"/);
  await expect(XsdValidator.load(path)).rejects.toThrow(/s\.wsdl:7: .*Missing/);
});

describe('an rpc WSDL', () => {
  const message = '<message name="add"><part name="n" type="xs:int"/></message>';
  const run = (inside) => importXsd(pathOf({ 's.wsdl': wsdl(message + inside) }));
  const word = /s\.wsdl:3: the message "add" has parts with a type and no element/;

  it('gives classes for its types, and says what has none', () => {
    expect(run(types(schema('urn:a', '<xs:complexType name="Sum"/>')))).toMatchObject({
      source: expect.stringContaining('class Sum'),
      notes: [expect.stringMatching(word)],
    });
  });

  it('says why there is nothing to write', () => {
    expect(() => run('')).toThrow(word);
    expect(() => run(types(schema('urn:a', '')))).toThrow(word);
  });

  it("says that SOAP encoding's arrays are not supported", () => {
    const array = `<xs:element name="list" type="e:Array" xmlns:e="http://schemas.xmlsoap.org/soap/encoding/"/>`;
    expect(() => run(types(schema('urn:a', array)))).toThrow(/s\.wsdl:4: .*rpc\/encoded/);
  });
});
