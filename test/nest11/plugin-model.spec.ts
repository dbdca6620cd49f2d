import { createZodDto } from 'nestjs-zod';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { isPluginModel, pluginFactory } from '../../src/unpromised/swagger/plugin.js';

it("does not take the factory of a nestjs-zod DTO for the CLI plugin's", () => {
  const Dto = createZodDto(z.object({ name: z.string() }));
  for (const type of [Dto, Dto.Output]) {
    expect(pluginFactory(type)).toBeTypeOf('function');
    expect(isPluginModel(type)).toBe(false);
  }
});
