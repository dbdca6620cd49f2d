import { ApiProperty } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import { generateNewSchemas } from '../../../src/unpromised/swagger/generate.js';

it('neither reads nor gives a class whose schema is known', () => {
  let reads = 0;
  class Author {
    @ApiProperty({ type: () => (reads++, String) }) name;
  }
  class Book {
    @ApiProperty({ type: Author }) author;
  }
  expect(generateNewSchemas(Book, ['Author'])).toMatchObject([
    ['Book', { properties: { author: { $ref: '#/components/schemas/Author' } } }],
  ]);
  expect(reads).toBe(0);
  expect(generateNewSchemas(Book, []).map(([name]) => name)).toEqual(['Author', 'Book']);
  expect(reads).toBe(1);
});
