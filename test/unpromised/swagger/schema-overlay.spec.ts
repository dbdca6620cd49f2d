import { Get } from '@nestjs/common';
import { ApiExtraModels, ApiProperty, ApiSchema, generateSchema } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import { addOverlay, standIn } from '../../../src/unpromised/swagger/schema-overlay.js';
import { documenter } from './support.js';

it('lays keywords over the generated schema, until they are taken off', () => {
  @ApiSchema({ name: 'Novel', description: 'Theirs' })
  class Book {
    @ApiProperty() title: string;
  }
  class Sequel extends Book {}
  const generated = generateSchema(Book).schemas.Novel;
  const keywords = { properties: { pages: { type: 'integer' } }, xml: { name: 'book' } };

  const overlay = Object.assign(addOverlay(Book), keywords);
  expect(generateSchema(Book).schemas).toEqual({ Novel: { ...generated, ...keywords } });
  expect(generateSchema(Sequel).schemas.Sequel).not.toHaveProperty('xml');
  delete overlay.properties;
  delete overlay.xml;
  expect(generateSchema(Book).schemas).toEqual({ Novel: generated });
});

it.each([
  { type: 'object', properties: { id: { type: 'integer' } }, required: ['id'] },
  { type: 'object', additionalProperties: { type: 'string' } },
  { type: 'string', enum: ['a', 'b'] },
  { oneOf: [{ type: 'string' }, { type: 'number' }] },
])('publishes a stand-in as exactly %j', async (schema) => {
  @ApiExtraModels(standIn('Thing', schema))
  class Things {
    @Get() find() {}
  }
  expect((await documenter(Things))().components.schemas).toEqual({ Thing: schema });
});
