import { ApiProperty } from '@nestjs/swagger';
import { createXmlCodec, XmlAttribute, XmlElement, XmlRoot } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { xsdErrors } from '../../support/xml.js';

const LEVEL = { enum: ['low', 'high'], enumName: 'Level' };

@XmlRoot('row')
class Row {
  @XmlAttribute() @ApiProperty(LEVEL) floor: string;
  @XmlAttribute({ list: true }) @ApiProperty({ ...LEVEL, isArray: true }) seen: string[];
  @XmlAttribute({ booleans: ['Y', 'N'] }) paid: boolean;
  @ApiProperty(LEVEL) ceiling: string;
  @ApiProperty({ enum: ['new', 'used'] }) state: string;
  @ApiProperty({ type: 'integer', format: 'int64' }) id: bigint;
  @ApiProperty({ type: 'integer', format: 'int32', minimum: 0.5 }) count: number;
  @ApiProperty({ type: 'integer', format: 'int32', maximum: 2 ** 40 }) wide: number;
  @ApiProperty({ format: 'qname' }) code: string;
  @XmlElement({ raw: true }) extra: string;
}

const codec = createXmlCodec(Row);
const files = codec.xsd();
const text = files['Row.xsd'].replace(/\n */g, '');

it('declares each enum once, under its name or else its class and property', () => {
  const names = [...text.matchAll(/<xs:simpleType name="(\w+)"/g)].map(([, name]) => name);
  expect(names.sort()).toEqual(['Level', 'RowState', 'YOrN']);
});

it.each([
  '<xs:list itemType="Level"/>',
  'name="id" type="xs:long"',
  '<xs:restriction base="xs:int"><xs:minInclusive value="1"/>',
  '<xs:restriction base="xs:integer"><xs:maxInclusive value="1099511627776"/>',
  'name="code" type="xs:QName"',
  'mixed="true"><xs:sequence><xs:any ',
])('spells %s', (spelling) => expect(text).toContain(spelling));

it('takes what the codec writes, and checks the named types', () => {
  const xml = codec.write({
    floor: 'low',
    seen: ['low', 'high'],
    paid: true,
    ceiling: 'high',
    state: 'new',
    id: 2n ** 63n - 1n,
    count: 1,
    wide: 2 ** 40,
    code: '{urn:t}a',
    extra: 'a <b/>',
  });
  expect(xsdErrors(files, xml)).toEqual([]);
  expect(xsdErrors(files, xml.replace('>new<', '>old<')).join()).toContain('enumeration');
});
