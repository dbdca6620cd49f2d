import { Expose } from 'class-transformer';
import { expect, it } from 'vitest';
import { exposedName } from '../../../src/unpromised/class-transformer/expose.js';

it('finds the name that @Expose gives, in a subclass too', () => {
  class User {
    @Expose({ name: 'user_id' }) id: number;
    @Expose() name: string;
  }
  class Admin extends User {}
  expect([exposedName(Admin, 'id'), exposedName(Admin, 'name')]).toEqual(['user_id', undefined]);
});
