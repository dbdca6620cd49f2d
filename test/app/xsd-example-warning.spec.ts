import { join } from 'node:path';
import { Controller, Post, StreamableFile } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, XmlRoot } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { scratch } from '../support/scratch.js';

const xsd = join(
  scratch({
    'to.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:a" elementFormDefault="qualified">
      <element name="to"><complexType><sequence>
        <element name="name" type="string"/>
        <element name="zip"><simpleType><restriction base="string"><pattern value="\\d{5}"/></restriction></simpleType></element>
      </sequence></complexType></element>
    </schema>`,
  }),
  'to.xsd',
);

async function logsOf(root, zip, more = {}, decorator: any = ApiXmlBody) {
  @XmlRoot('to', { namespace: 'urn:a', ...root })
  class To {
    @ApiProperty() name: string;
    @ApiProperty(zip) zip: string;
  }
  @Controller()
  class Parcels {
    @Post() @decorator({ type: To, xsd, ...more }) send() {}
  }
  return (await serve('express', { controllers: [Parcels] })).logs;
}
const ZIP = { example: '00501' };

it.each([
  ['namespace', { namespace: undefined }, ZIP, 'No matching global declaration'],
  ['order', { order: ['zip'] }, ZIP, 'This element is not expected'],
  ['value', {}, {}, "'string' is not accepted by the pattern"],
])('warns at start-up of a class with the wrong %s for its XSD', async (_, root, zip, message) => {
  const logs = await logsOf(root, zip);
  expect(logs).toEqual([expect.stringMatching(/the body of Parcels\.send .*\[invalid-example\]$/)]);
  expect(logs[0]).toContain(message);
});

it('is silent for a valid example, of the class or of the route', async () => {
  expect(await logsOf({}, ZIP)).toEqual([]);
  expect(await logsOf({}, {}, { example: { name: 'Al', zip: '00501' } })).toEqual([]);
});

it('checks the named examples of a reply, in any encoding', async () => {
  const logsFor = (zip) =>
    logsOf(
      {},
      ZIP,
      { encoding: 'UTF-16', examples: { a: { value: { name: 'É', zip } } } },
      ApiXmlResponse,
    );
  expect(await logsFor('00501')).toEqual([]);
  expect(await logsFor('1')).toEqual([expect.stringMatching(/the reply of .*\(\/to\/zip\)/)]);
});

it.each([
  { type: StreamableFile },
  { type: undefined, schema: { type: 'string', format: 'binary' } },
])('is silent for a file: %j', async (file) =>
  expect(await logsOf({}, {}, file, ApiXmlResponse)).toEqual([]),
);
