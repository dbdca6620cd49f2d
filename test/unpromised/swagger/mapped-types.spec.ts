import * as swagger from '@nestjs/swagger';
import { describe, expect, it } from 'vitest';
import { markOwnProperties, markProperty } from '../../../src/unpromised/swagger/mapped-types.js';
import { propertyMetadata } from '../../../src/unpromised/swagger/metadata.js';
import { loadPluginMetadata } from './support.js';

const { ApiProperty, generateSchema, IntersectionType, OmitType, PartialType, PickType } = swagger;
const MARK = Symbol('mark');

describe.each<[string, any]>([
  ['PartialType', (type) => PartialType(type)],
  ['PickType', (type) => PickType<any, any>(type, ['title'])],
  ['OmitType', (type) => OmitType<any, any>(type, ['id'])],
  ['IntersectionType', (type) => IntersectionType(type, class {})],
])('%s', (_, map) => {
  it("carries a property's mark, which its schema does not show", () => {
    class Book {
      @ApiProperty() title: string;
    }
    markProperty(Book, 'title', { [MARK]: Book });
    class Mapped extends map(Book) {}
    expect(propertyMetadata(Mapped, 'title')[MARK]).toBe(Book);
    const { properties } = generateSchema(Mapped).schemas.Mapped as any;
    expect(JSON.stringify(properties)).toBe('{"title":{"type":"string"}}');
  });

  it("carries a class's mark on a property that only the plugin declares", async () => {
    class Book {}
    await loadPluginMetadata('models', Book, { title: { required: true, type: () => String } });
    markOwnProperties(Book, { [MARK]: Book });
    class Mapped extends map(Book) {}
    generateSchema(Mapped);
    expect(propertyMetadata(Mapped, 'title')[MARK]).toBe(Book);
  });
});

it("marks a class's decorated properties in place, and not its base's", () => {
  class Base {
    @ApiProperty() id: number;
  }
  class Book extends Base {
    @ApiProperty() title: string;
  }
  markOwnProperties(Book, { [MARK]: Book });
  const marks = ['id', 'title'].map((key) => propertyMetadata(PartialType(Book), key)[MARK]);
  expect(marks).toEqual([undefined, Book]);
});
