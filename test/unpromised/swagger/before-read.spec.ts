import { Get } from '@nestjs/common';
import { ApiOkResponse, ApiProperty, ApiSchema, generateSchema } from '@nestjs/swagger';
import { expect, it, vi } from 'vitest';
import { beforeSwaggerReads } from '../../../src/unpromised/swagger/before-read.js';
import { documenter } from './support.js';

it('runs before Swagger reads a nested DTO, and adds no component', () => {
  class Author {}
  class Book {
    @ApiProperty() author: Author;
  }
  beforeSwaggerReads(Author, () => {
    ApiProperty({ type: String })(Author.prototype, 'name');
    ApiSchema({ description: 'Late' })(Author);
  });
  const { schemas } = generateSchema(Book);
  expect(Object.keys(schemas).sort()).toEqual(['Author', 'Book']);
  expect(schemas.Author).toMatchObject({
    description: 'Late',
    properties: { name: { type: 'string' } },
  });
});

it("runs before Swagger reads a controller's handlers, for each document", async () => {
  class Books {
    @Get() find() {}
  }
  const find = Object.getOwnPropertyDescriptor(Books.prototype, 'find');
  const listener = vi.fn(() => {
    ApiOkResponse({ description: 'Late' })(Books.prototype, 'find', find);
  });
  beforeSwaggerReads(Books, listener);
  const document = await documenter(Books);
  expect(listener).not.toHaveBeenCalled();

  const { paths, components } = document();
  expect(paths['/'].get.responses).toEqual({ 200: { description: 'Late' } });
  expect(components.schemas).toEqual({});
  listener.mockClear();
  document();
  expect(listener).toHaveBeenCalled();
});
