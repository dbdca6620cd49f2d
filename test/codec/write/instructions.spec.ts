import { ApiProperty } from '@nestjs/swagger';
import { createXmlCodec, XmlRoot } from 'nestjs-xml';
import { SaxesParser } from 'saxes';
import { describe, expect, it } from 'vitest';

function instructionsIn(xml) {
  const found = [];
  const parser = new SaxesParser({ xmlns: true });
  parser.on('processinginstruction', ({ target, body }) => found.push([target, body]));
  parser.write(xml).close();
  return found;
}

function classWith(options, name = 'r') {
  @XmlRoot(name, options)
  class Row {}
  return Row;
}

describe('instructions', () => {
  it('stand in their order, between the stylesheet and the DOCTYPE', () => {
    const instructions = { qbxml: 'version="13.0"', flag: '', raw: '<a> & é ?' };
    const Row = classWith({ instructions, stylesheet: 'a.xsl', doctype: { systemId: 'r.dtd' } });
    const codec = createXmlCodec(Row, { pretty: true });
    const xml = codec.write({});
    expect(xml.split('\n').slice(2)).toEqual([
      '<?qbxml version="13.0"?>',
      '<?flag?>',
      '<?raw <a> & é ??>',
      '<!DOCTYPE r SYSTEM "r.dtd">',
      '<r/>',
    ]);
    expect(instructionsIn(xml).slice(1)).toEqual(Object.entries(instructions));
    expect(codec.read(xml)).toEqual({});
  });

  it('are those of the class that is the root', () => {
    @XmlRoot('a', { instructions: { one: '1' } })
    class A {
      @ApiProperty() id: number;
    }
    @XmlRoot('b', { instructions: { two: '2' } })
    class B {
      @ApiProperty() a: A;
    }
    const either = createXmlCodec({ oneOf: [A, B] });
    expect(instructionsIn(either.write({ id: 1 }))).toEqual([['one', '1']]);
    expect(instructionsIn(either.write({ a: { id: 1 } }))).toEqual([['two', '2']]);
    expect(instructionsIn(createXmlCodec([A]).write([{ id: 1 }]))).toEqual([]);
  });

  it.each<any>([
    { a: 'x?><b/>' },
    { a: '\0' },
    { a: 1 },
    { XML: 'a' },
    { 'a:b': '' },
    { 'a b': '' },
    'a',
    [['a']],
  ])('stop start-up for %j', (instructions) => {
    expect(() => classWith({ instructions })).toThrow(/Row.*"instructions"/);
    const schema = { type: 'object', xml: { name: 'r', 'x-instructions': instructions } };
    expect(() => createXmlCodec(schema)).toThrow('"instructions"');
  });

  it('stop start-up if the encoding lacks one of their characters', () => {
    const Row = classWith({ instructions: { price: '€' } });
    expect(() => createXmlCodec(Row, { encoding: 'ISO-8859-1' })).toThrow(
      /U\+20AC of the instruction/,
    );
  });
});
