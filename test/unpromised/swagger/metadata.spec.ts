import { ApiExtraModels, ApiProperty, ApiSchema, generateSchema } from '@nestjs/swagger';
import { expect, it, vi } from 'vitest';
import { beforeSwaggerReads } from '../../../src/unpromised/swagger/before-read.js';
import {
  extraModelsOf,
  modelsIn,
  ownSchemaOptions,
  propertyKeys,
  propertyMetadata,
  schemaName,
} from '../../../src/unpromised/swagger/metadata.js';

class Author {}
class Extra {}
@ApiSchema({ name: 'Last', description: 'Kept' })
@ApiSchema({ name: 'First' })
class Base {
  @ApiProperty() id: number;
}
@ApiExtraModels(Extra)
class Book extends Base {
  @ApiProperty({ name: 'heading', minLength: 1 }) title: string;
  @ApiProperty({ type: () => [Author] }) authors: Author[];
}

it("finds properties and their options, a base's first", () => {
  expect(propertyKeys(Base)).toEqual(['id']);
  expect(propertyKeys(Book)).toEqual(['id', 'title', 'authors']);
  expect(propertyMetadata(Book, 'id').type).toBe(Number);
  expect(propertyMetadata(Book, 'title')).toMatchObject({ name: 'heading', minLength: 1 });
  expect(modelsIn(propertyMetadata(Book, 'authors').type)).toEqual([Author]);
});

it('names a schema as Swagger does: by its own last @ApiSchema', () => {
  expect(ownSchemaOptions(Base)).toEqual({ name: 'Last', description: 'Kept' });
  expect([Base, Book].map(schemaName)).toEqual(['Last', 'Book']);
  for (const type of [Base, Book])
    expect(generateSchema(type).schemas).toHaveProperty(schemaName(type));
});

it('finds extra models without running a hook', () => {
  const listener = vi.fn();
  beforeSwaggerReads(Book, listener);
  expect(extraModelsOf(Book)).toEqual([Extra]);
  expect(listener).not.toHaveBeenCalled();
});
