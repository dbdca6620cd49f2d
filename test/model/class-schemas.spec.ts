import { ApiProperty } from '@nestjs/swagger';
import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { ClassSchemas } from '../../src/model/class-schemas.js';

function twoEnumsOfOneName(first: object, second: object) {
  class Order {
    @ApiProperty({ enumName: 'Status', ...first }) status: string;
  }
  class Payment {
    @ApiProperty({ enumName: 'Status', ...second }) status: string;
  }
  class Sale {
    @ApiProperty({ type: Order }) order: Order;
    @ApiProperty({ type: Payment }) payment: Payment;
  }
  return { Order, Payment, Sale };
}

it.each([
  ['values', { enum: ['open'] }, { enum: ['paid'] }],
  ['values in a list', { enum: ['open'], isArray: true }, { enum: ['paid'], isArray: true }],
  ['type', { enum: [1, 2] }, { enum: [1, 2], type: 'integer' }],
  ['enumSchema', { enum: ['a', 'b'], enumSchema: { default: 'b' } }, { enum: ['a', 'b'] }],
])('does not give a class the %s of another enum of the same name', (_, first, second) => {
  const xsdOf = (type) => [createXmlCodec(type).xsd(), createXmlCodec(type).example()];
  const names = ['Order', 'Payment', 'Sale'];
  const alone = names.map((name) => xsdOf(twoEnumsOfOneName(first, second)[name]));
  for (const order of [names, names.toReversed()]) {
    const types = twoEnumsOfOneName(first, second);
    for (const name of order) expect(xsdOf(types[name])).toEqual(alone[names.indexOf(name)]);
  }
});

it("shares the schema of a class that only the CLI plugin's metadata names", () => {
  class Price {
    static _OPENAPI_METADATA_FACTORY = () => ({ unit: { type: () => String } });
  }
  class Book {
    static _OPENAPI_METADATA_FACTORY = () => ({ price: { type: () => Price } });
  }
  class Lamp {
    static _OPENAPI_METADATA_FACTORY = () => ({ price: { type: () => Price } });
  }
  const classes = new ClassSchemas(() => []);
  const { Price: price } = classes.of(Book).schemas;
  expect(price.properties).toEqual({ unit: { type: 'string' } });
  expect(classes.of(Lamp).schemas.Price).toBe(price);
});

it.each([
  ['in other words', { description: 'Of the payment' }],
  ['in a list', { isArray: true }],
])('still shares classes that use one named enum %s', (_, second) => {
  const values = { enum: ['open', 'paid'] };
  const { Order, Sale } = twoEnumsOfOneName(values, { ...values, ...second });
  const classes = new ClassSchemas(() => []);
  expect(classes.of(Sale).schemas.Order).toBe(classes.of(Order).schemas.Order);
});
