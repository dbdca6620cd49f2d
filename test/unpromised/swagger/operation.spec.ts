import { Get, Post } from '@nestjs/common';
import { ApiBody, ApiExtension, ApiQuery, ApiResponse } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import {
  addModels,
  addToOperation,
  bodyOf,
  responsesOf,
  restoreOperations,
  setResponses,
} from '../../../src/unpromised/swagger/operation.js';
import { documenter } from './support.js';

class Book {}

it('reads responses by status, and the body among the parameters', () => {
  @ApiResponse({ status: '5XX', description: 'Broken' })
  class Books {
    @ApiResponse({ status: 201, type: [Book] })
    @ApiBody({ type: Book, required: false })
    @ApiQuery({ name: 'draft' })
    create() {}
  }
  const { create } = Books.prototype;
  expect(responsesOf(Books)).toMatchObject({ '5XX': { description: 'Broken' } });
  expect(responsesOf(create)).toMatchObject({ 201: { type: Book, isArray: true } });
  expect(bodyOf(create)).toMatchObject({ type: Book, required: false });
});

it('publishes changes as they are, and none once they are taken back', async () => {
  class Books {
    @Get() @ApiExtension('x-theirs', 1) @ApiResponse({ status: 200, type: String }) find() {}
  }
  const { find } = Books.prototype;
  const document = await documenter(Books);
  const before = document();
  const content = { 'application/xml': { schema: { type: 'object' }, example: '<book/>' } };
  const responses = { 200: { description: 'Found', content } };
  const externalDocs = { url: '/manual' };

  setResponses(find, responses);
  addToOperation(find, { externalDocs });
  addModels(find, [Book]);
  const { paths, components } = document();
  expect(paths['/'].get).toEqual({ ...before.paths['/'].get, responses, externalDocs });
  expect(paths['/'].get['x-theirs']).toBe(1);
  expect(Object.keys(components.schemas)).toEqual(['Book']);

  restoreOperations();
  expect(document()).toEqual(before);
});

it("adds a handler's own status only where it has no other", async () => {
  class Books {
    @Post() create() {}
    @Get() @ApiResponse({ status: 404 }) find() {}
  }
  const { post, get } = (await documenter(Books))().paths['/'];
  expect([post, get].map(({ responses }) => Object.keys(responses))).toEqual([['201'], ['404']]);
});
