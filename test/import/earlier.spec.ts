import { readFileSync } from 'node:fs';
import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { ShippingNotice as Current } from '../../sample/shipping/shipping-notice.generated.js';
import { xsdErrors } from '../support/xml.js';
import { ShippingNotice } from './earlier/shipping-notice.generated.js';

it('reads and writes with classes as version 0.1 of the importer wrote them', () => {
  const [earlier, current] = [createXmlCodec(ShippingNotice), createXmlCodec(Current)];
  const xml = current.example();
  const written = earlier.write(earlier.read(xml));
  const xsd = readFileSync('sample/shipping/shipping-notice.xsd', 'utf8');
  expect(xsdErrors({ 'a.xsd': xsd }, written)).toEqual([]);
  expect(earlier.read(xml)).toEqual(current.read(xml));
  expect(written).toBe(current.write(current.read(xml)));
});
