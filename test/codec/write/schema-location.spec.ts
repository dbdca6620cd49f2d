import { ApiProperty } from '@nestjs/swagger';
import { DOMParser } from '@xmldom/xmldom';
import { createXmlCodec, XmlAttribute, XmlElement, XmlRoot } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { codecOf } from '../../support/codec-of.js';
import { wellFormed, xsdErrors } from '../../support/xml.js';

const XSI = 'http://www.w3.org/2001/XMLSchema-instance';
const schemaLocation = 'urn:dc https://example.com/dc.xsd?a&b';

function locationsIn(xml) {
  const document = new DOMParser().parseFromString(wellFormed(xml), 'text/xml');
  return [...document.getElementsByTagName('*')]
    .filter((element) => element.hasAttributeNS(XSI, 'schemaLocation'))
    .map((element) => [element.tagName, element.getAttributeNS(XSI, 'schemaLocation')]);
}

@XmlRoot('dc', { schemaLocation: 'urn:root root.xsd' })
class Record {
  @ApiProperty() title: string;
}

describe('schemaLocation on an element', () => {
  it.each<any>([
    [{ type: Record }, { title: 'a' }, 1],
    [{ type: String }, 'a', 1],
    [{ type: String, nullable: true }, null, 1],
    [{ type: [String] }, ['a', 'b'], 2],
    [
      { oneOf: [{ type: 'string' }, { type: 'object', properties: { a: { type: 'string' } } }] },
      { a: 'b' },
      1,
    ],
  ])('is written for %j, and is no data', (schema, v, count) => {
    const codec = codecOf({ schemaLocation }, schema);
    const xml = codec.write({ v });
    expect(locationsIn(xml)).toEqual(Array(count).fill(['v', schemaLocation]));
    expect(codec.read(xml)).toEqual({ v });
    expect(xsdErrors(codec.xsd(), xml)).toEqual([]);
  });

  it('does not come from the @XmlRoot of a nested class', () => {
    expect(locationsIn(codecOf({}, { type: Record }).write({ v: { title: 'a' } }))).toEqual([]);
  });

  it('does not come from an inline schema that could be a root', () => {
    const items = { type: 'object', xml: { name: 'dc', 'x-schemaLocation': 'dc.xsd' } };
    expect(locationsIn(createXmlCodec({ type: 'array', items }).write([{}]))).toEqual([]);
  });

  it('may be on a class that holds itself', () => {
    @XmlRoot('part')
    class Part {
      @XmlElement({ schemaLocation })
      @ApiProperty({ type: () => Part, required: false })
      part?: Part;
      @XmlAttribute() id: number;
    }
    const xml = createXmlCodec(Part).write({ id: 1, part: { id: 2 } });
    expect(locationsIn(xml)).toEqual([['part', schemaLocation]]);
  });

  it('stops start-up where it cannot be written', () => {
    class Twin {
      @XmlAttribute('xsi:schemaLocation') location: string;
    }
    expect(() => codecOf({ schemaLocation }, { type: Twin })).toThrow(
      /Twin\.location.*Row\.v already gives/,
    );
    expect(() => codecOf({ schemaLocation: 'dc.xsd' }, { type: Record })).toThrow(/Row\.v.*pairs/);
    expect(() => codecOf({ schemaLocation, flatten: true }, { type: Record })).toThrow(
      /Row\.v.*flattened/,
    );
    expect(() => codecOf({ schemaLocation }, { type: String }, XmlAttribute)).toThrow(
      /Row\.v.*no option "schemaLocation"/,
    );
  });
});
