import { Body, Post, Query } from '@nestjs/common';
import { ApiBody, ApiProperty } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import { restoreOperations } from '../../../src/unpromised/swagger/operation.js';
import { setRequestBody } from '../../../src/unpromised/swagger/request-body.js';
import { documenter } from './support.js';

class Book {
  @ApiProperty() title: string;
}
class Books {
  @Post('model') model(@Body() _book: Book, @Query('draft') _draft: string) {}
  @Post('scalar') scalar(@Body() _text: string, @Query('draft') _draft: string) {}
  @Post('list') list(@Body() _books: Book[], @Query('draft') _draft: string) {}
  @Post('stated') @ApiBody({ type: Book }) stated(@Body() _book, @Query('draft') _draft: string) {}
  @Post('none') none(@Query('draft') _draft: string) {}
}
const requestBody = {
  required: false,
  content: {
    'application/json': { schema: { type: 'object' }, example: {} },
    'application/xml': { schema: { type: 'object', xml: { name: 'book' } }, example: '<book/>' },
  },
};

it.each(['model', 'scalar', 'list', 'stated', 'none'])(
  'replaces the body of "%s", and leaves no parameter or component behind',
  async (method) => {
    const document = await documenter(Books);
    const before = document();
    setRequestBody(Books.prototype[method], requestBody);
    const { paths, components } = document();
    restoreOperations();

    const path = `/${method}`;
    expect(paths[path].post).toEqual({ ...before.paths[path].post, requestBody });
    expect(paths[path].post.parameters.map(({ name }) => name)).toEqual(['draft']);
    expect(components).toEqual(before.components);
    expect(document()).toEqual(before);
  },
);
