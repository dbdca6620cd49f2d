import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiLink, ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import { dryRun } from '../../../src/unpromised/swagger/dry-run.js';
import { hasLinks } from '../../../src/unpromised/swagger/links.js';
import { documenter } from './support.js';

class Book {
  @ApiProperty() title: string;
}

it('tells what Swagger publishes for each handler, and leaves no trace', async () => {
  class Books {
    @Get() @ApiOkResponse({ type: [Book] }) list() {}
    @Post() create(@Body() _book: Book) {}
    @Get('hidden') @ApiExcludeEndpoint() hidden() {}
  }
  const document = await documenter(Books);
  const before = document();
  const { list, create, hidden } = Books.prototype;
  const operations = dryRun(Books, [list, create, hidden]);

  expect(operations.get(list).responses).toEqual(before.paths['/'].get.responses);
  expect(operations.get(create).requestBody).toEqual(before.paths['/'].post.requestBody);
  expect(operations.get(list).schemas).toEqual(before.components.schemas);
  expect(operations.has(hidden)).toBe(false);
  expect(document()).toEqual(before);
});

it('finds the classes that have links', () => {
  class Loan {
    @ApiProperty({ link: () => Book }) book: string;
  }
  class Shelf {}
  @Controller()
  class Shelves {
    @Get(':id') @ApiLink({ from: Shelf, fromField: 'id', routeParam: 'id' }) books() {}
  }
  expect([Loan, Shelf, Book, Shelves].map(hasLinks)).toEqual([true, true, false, false]);
});
