import { ApiProperty, generateSchema } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import { lazyType, resolveLazy } from '../../../src/unpromised/swagger/lazy-type.js';

class Author {
  @ApiProperty() name: string;
}
function writer() {
  return Author;
}

it.each([
  ['a class', Author, 'Author'],
  ['an arrow in the options', { type: () => Author }.type, 'Author'],
  ['lazyType', lazyType(writer), 'Author'],
  ['a function of another name', writer, 'writer'],
])('resolves %s as Swagger does', (_, type: any, name) => {
  class Book {
    @ApiProperty({ type }) author;
  }
  expect(Object.keys(generateSchema(Book).schemas).sort()).toEqual(['Book', name].sort());
  expect(resolveLazy(type)).toHaveProperty('name', name);
});
