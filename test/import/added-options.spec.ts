import { join } from 'node:path';
import { createXmlCodec, XmlElement } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { importXsd } from '../../src/import/import-xsd.js';
import { load } from '../support/importer.js';
import { codeIn } from '../support/page-example.js';
import { scratch } from '../support/scratch.js';
import { xsdErrors } from '../support/xml.js';

const files = {
  'invoice.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:tax" elementFormDefault="qualified">
    <element name="Invoice"><complexType><sequence>
      <element name="Issued" type="dateTime"/>
      <element name="Line" maxOccurs="9"><complexType><sequence>
        <element name="Amount" type="decimal"/>
      </sequence></complexType></element>
    </sequence></complexType></element>
  </schema>`,
};
const generate = () => load(importXsd(join(scratch(files), 'invoice.xsd')).source);

it("adds the manual's options to generated classes", () => {
  const { Invoice, InvoiceLine } = generate();
  const recipe = codeIn('docs/import.md', 'typescript').find((code) => code.includes('prototype'));
  const calls = recipe.replace(/^(import|export) .*| as const/gm, '');
  new Function('XmlElement', 'Invoice', 'InvoiceLine', calls)(XmlElement, Invoice, InvoiceLine);

  const xml = createXmlCodec(Invoice, { declaration: false }).write({
    issued: '2031-07-01T10:00:00Z',
    line: [{ amount: '1.005' }],
  });
  expect(xml).toBe(
    '<Invoice xmlns="urn:tax"><Issued>2031-07-01T12:00:00+02:00</Issued><Line><Amount>1.01</Amount></Line></Invoice>',
  );
  expect(xsdErrors(files, xml)).toEqual([]);
});

it('names a property that the generated class does not have', () => {
  const { Invoice } = generate();
  XmlElement({ timeZone: 'UTC' })(Invoice.prototype, 'isued');
  expect(() => createXmlCodec(Invoice)).toThrow('Invoice.isued');
});
