import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { xsdErrors } from '../../support/xml.js';

it('publishes an XSD that allows the nil of a nullable union', () => {
  const member = (name) => ({
    type: 'object',
    xml: { name },
    properties: { a: { type: 'string' } },
  });
  const codec = createXmlCodec({
    type: 'object',
    properties: { q: { nullable: true, oneOf: [member('cat'), member('dog')] } },
  });
  expect(xsdErrors(codec.xsd(), codec.write({ q: null }))).toEqual([]);
});
