import { describe, expect, it } from 'vitest';
import { ADAPTERS, XML } from '../support/app.js';
import { LAMP_XML } from '../support/product.js';
import { all } from '../support/all-routes.js';

describe.each(ADAPTERS)('on %s', (adapter) => {
  it('takes a type with no status for the success, and not for errors', async () => {
    const { get } = await all(adapter);
    expect((await get('/statusless', XML)).text).toBe(LAMP_XML);
    expect((await get('/statusless-error', XML)).text).toMatch(/^<error>/);
  });
});
