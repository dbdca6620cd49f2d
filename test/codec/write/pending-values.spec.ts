import { Readable } from 'node:stream';
import { ApiProperty } from '@nestjs/swagger';
import { createXmlCodec, XmlAttribute, XmlElement, XmlRoot, XmlWriteError } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { LAMP, Product } from '../../support/product.js';

@XmlRoot('quote')
class Quote {
  @XmlAttribute() @ApiProperty() id: string;
  @ApiProperty() note: string;
  @ApiProperty() best: Product;
  @ApiProperty({ type: [Product] }) wrapped: Product[];
  @XmlElement('line') @ApiProperty({ type: [Product] }) lines: Product[];
  @ApiProperty({ type: Object }) extra: object;
}

const codec = createXmlCodec(Quote);
async function* lamps() {
  yield LAMP;
}

describe.each<[string, () => any]>([
  ['a promise', () => Promise.resolve(LAMP)],
  ['a promise', () => ({ then() {} })],
  ['an async iterable', lamps],
  ['an async iterable', () => ({ [Symbol.asyncIterator]: lamps })],
  ['an async iterable', () => Readable.from([LAMP])],
])('%s (%#)', (kind, make) => {
  it('is refused as the root', () => {
    expect(() => codec.write(make())).toThrow(XmlWriteError);
    expect(() => codec.encode(make())).toThrow(`the value is ${kind}.`);
    expect(() => createXmlCodec([Quote]).write(make())).toThrow(`the value is ${kind}.`);
  });

  it.each(['id', 'note', 'best', 'wrapped', 'lines', 'extra'])('is refused as %s', (key) => {
    expect(() => codec.write({ [key]: make() })).toThrow(
      expect.objectContaining({
        code: 'wrong-type',
        path: `quote.${key}`,
        message: expect.stringContaining(`the value is ${kind}.`),
      }),
    );
  });
});

it('writes an object that has its own data, and is an async iterable as well', () => {
  const value: any = { note: 'a', [Symbol.asyncIterator]: lamps };
  expect(codec.write(value)).toContain('<quote><note>a</note></quote>');
});
