import * as common from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { needsWholeList } from '../../../src/unpromised/nest/list-serializers.js';
import { ADAPTERS } from '../../support/app.js';
import { NEST_MAJOR } from '../../support/nest.js';
import { minified, streamUser, WITHOUT_PASSWORD } from '../../support/renamed-serializers.js';

const schema = z.object({ name: z.string() });
const withSchema = common.SerializeOptions({ schema } as never);
const logger = { intercept: (_, next) => next.handle() };

function contextOf({ onHandler = [], onController = [] } = {}) {
  const [handler, controller] = [() => {}, class {}];
  for (const decorator of onHandler) decorator({}, 'find', { value: handler });
  for (const decorator of onController) decorator(controller);
  return { getHandler: () => handler, getClass: () => controller } as never;
}

it('knows a serializer by the name of its class or of a base class', () => {
  class OwnSerializer {}
  class Derived extends OwnSerializer {}
  for (const type of [OwnSerializer, Derived])
    expect(needsWholeList([logger, new type()], contextOf())).toBe(true);
});

it('takes any interceptor for a serializer where @SerializeOptions gives a schema', () => {
  expect(needsWholeList([logger], contextOf({ onHandler: [withSchema] }))).toBe(true);
  expect(needsWholeList([logger], contextOf({ onController: [withSchema] }))).toBe(true);
});

it('lets items stream where nothing needs them all', () => {
  const serializer = new (minified(common.ClassSerializerInterceptor))(new Reflector());
  const withGroups = common.SerializeOptions({ groups: ['admin'] });
  expect(needsWholeList([logger, serializer], contextOf({ onHandler: [withGroups] }))).toBe(false);
  expect(needsWholeList([serializer], contextOf({ onHandler: [withSchema] }))).toBe(false);
  expect(needsWholeList([], contextOf({ onHandler: [withSchema] }))).toBe(false);
});

describe.skipIf(NEST_MAJOR < 12)('StandardSchemaSerializerInterceptor under another name', () => {
  const create = (options?) =>
    new (minified(common.StandardSchemaSerializerInterceptor))(new Reflector(), options);

  it('is known with no metadata', () => {
    expect(needsWholeList([create({ schema })], contextOf())).toBe(true);
  });

  it.each(ADAPTERS)('filters a stream on %s, wherever it has its schema from', async (adapter) => {
    expect([
      await streamUser(adapter, [create()], { handler: [withSchema] }),
      await streamUser(adapter, [create()], { controller: [withSchema] }),
      await streamUser(adapter, [create({ schema })], {}),
    ]).toEqual([WITHOUT_PASSWORD, WITHOUT_PASSWORD, WITHOUT_PASSWORD]);
  });
});
