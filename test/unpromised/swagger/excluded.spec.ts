import { ApiExcludeController, ApiExcludeEndpoint } from '@nestjs/swagger';
import { expect, it } from 'vitest';
import { isExcluded } from '../../../src/unpromised/swagger/excluded.js';

it.each([true, false])('reads both decorators, given %s', (disable) => {
  @ApiExcludeController(disable)
  class Whole {
    get() {}
  }
  class Part {
    @ApiExcludeEndpoint(disable) marked() {}
    plain() {}
  }
  expect(isExcluded(Whole, Whole.prototype.get)).toBe(disable);
  expect(isExcluded(Part, Part.prototype.marked)).toBe(disable);
  expect(isExcluded(Part, Part.prototype.plain)).toBe(false);
});
