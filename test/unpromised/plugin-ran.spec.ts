import { ApiProperty, IntersectionType, OmitType, PartialType, PickType } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import { showsPluginRan } from '../../src/unpromised/swagger/plugin.js';

class Decorated {
  @ApiProperty() id!: number;
}

class Compiled {
  id!: number;
  static _OPENAPI_METADATA_FACTORY() {
    return { id: { required: true, type: () => Number } };
  }
}

it.each([
  ['PartialType', (type) => PartialType(type)],
  ['PickType', (type) => PickType<Decorated, 'id'>(type, ['id'])],
  ['OmitType', (type) => OmitType(type, [])],
  ['IntersectionType', (type) => IntersectionType(type, Decorated)],
])('takes %s for a sign of the CLI plugin only if its source class is one', (_, map) => {
  expect(showsPluginRan(map(Decorated))).toBe(false);
  expect(showsPluginRan(map(Compiled))).toBe(true);
});

it('knows a class in which the plugin found no property', () => {
  class Empty {
    static _OPENAPI_METADATA_FACTORY() {
      return {};
    }
  }
  expect(showsPluginRan(Empty)).toBe(true);
});
