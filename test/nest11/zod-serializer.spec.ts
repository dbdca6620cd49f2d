import { Reflector } from '@nestjs/core';
import { createZodDto, ZodResponse, ZodSerializerDto, ZodSerializerInterceptor } from 'nestjs-zod';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { ADAPTERS } from '../support/app.js';
import { minified, streamUser, WITHOUT_PASSWORD } from '../support/renamed-serializers.js';

class PublicUser extends createZodDto(z.object({ name: z.string() })) {}

describe.each(ADAPTERS)("nestjs-zod's serializer under another name, on %s", (adapter) => {
  it.each([
    ['@ZodSerializerDto on the handler', { handler: [ZodSerializerDto([PublicUser])] }],
    ['@ZodSerializerDto on the controller', { controller: [ZodSerializerDto([PublicUser])] }],
    ['@ZodResponse', { handler: [ZodResponse({ status: 200, type: [PublicUser] })] }],
  ])('filters a stream with %s', async (_, decorators) => {
    const serializer = new (minified(ZodSerializerInterceptor))(new Reflector());
    expect(await streamUser(adapter, [serializer], decorators)).toEqual(WITHOUT_PASSWORD);
  });
});
