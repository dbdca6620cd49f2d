import { ApiProperty, generateSchema } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import { untypedPropertyIn } from '../../../src/unpromised/swagger/untyped-property.js';

it("finds the property in Swagger's error for one that has no type", () => {
  class Book {}
  // Applied by hand, so that the compiler records no type.
  ApiProperty()(Book.prototype, 'title');
  let error;
  try {
    generateSchema(Book);
  } catch (thrown) {
    error = thrown;
  }
  expect(untypedPropertyIn(error)).toBe('title');
  expect(untypedPropertyIn(new Error('Another error'))).toBeUndefined();
});
