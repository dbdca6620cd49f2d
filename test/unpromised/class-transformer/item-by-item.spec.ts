import { ClassSerializerInterceptor, SerializeOptions } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Exclude, Expose, Type } from 'class-transformer';
import { lastValueFrom, of } from 'rxjs';
import { expect, it } from 'vitest';
import { serializeAround, tryOut } from '../../../src/unpromised/class-transformer/item-by-item.js';
import { classSerializer } from '../../../src/unpromised/nest/serializers.js';

class User {
  @Exclude() password: string;
  @Expose({ groups: ['admin'] }) email: string;
}

class Team {
  @Type(() => User) users: unknown[];
  constructor(users: unknown[]) {
    this.users = users;
  }
}

it('serializes a later item as the interceptor does one in an array, with both sets of options', async () => {
  const handler = () => {};
  SerializeOptions({ groups: ['admin'] })({}, 'find', { value: handler });
  const context: any = { getHandler: () => handler, getClass: () => Team };
  const interceptor = new ClassSerializerInterceptor(new Reflector(), { excludePrefixes: ['_'] });
  const user = { email: 'al@example.com', password: 'secret', _row: 1 };
  const next = { handle: () => of(new Team([user])) };
  const { users } = await lastValueFrom(await interceptor.intercept(context, next));
  expect(users).toEqual([{ email: 'al@example.com' }]);

  const { serialize } = classSerializer(interceptor, context);
  const trial = tryOut(serialize, 1, ([list]) => new Team(list));
  const serialized = serializeAround(trial, [], [['users']]);
  expect(serialized.lists[0].show(user, 0)).toEqual(users[0]);
});
