import { join } from 'node:path';
import { expect, it } from 'vitest';
import { importXsd } from '../../../src/import/import-xsd.js';
import { scratch } from '../../support/scratch.js';

it.each([
  '<xs:simpleType name="T"><xs:restriction base="T"/></xs:simpleType>',
  '<xs:complexType name="T"><xs:complexContent><xs:extension base="T"/></xs:complexContent></xs:complexType>',
])('refuses a type that is derived from itself: %s', (type) => {
  const xsd = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r" type="T"/>\n${type}</xs:schema>`;
  expect(() => importXsd(join(scratch({ 'r.xsd': xsd }), 'r.xsd'))).toThrow(
    /r\.xsd:2.*derived from itself/,
  );
});
