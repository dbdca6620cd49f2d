import { describe, expect, it } from 'vitest';
import { ADAPTERS, JSON_TYPE, XML_TYPE } from '../../support/app.js';
import { LAMP_JSON, LAMP_XML } from '../../support/product.js';
import { all } from '../../support/all-routes.js';

describe.each(ADAPTERS)('on %s', (adapter) => {
  it('refuses on an undecorated route only if told to', async () => {
    const [lenient, strict] = [await all(adapter), await all(adapter, { unacceptable: 'reject' })];
    const statuses = async (path) =>
      Promise.all(
        [lenient, strict].map(async ({ get }) => (await get(path, { accept: 'text/csv' })).status),
      );
    expect([await statuses('/one'), await statuses('/bare')]).toEqual([
      [200, 406],
      [406, 406],
    ]);
  });

  it('leaves a string to a client that would rather have text', async () => {
    const { get } = await all(adapter);
    const headers = { accept: 'text/plain, application/xml;q=0.5' };
    expect([(await get('/text', headers)).text, (await get('/one', headers)).text]).toEqual([
      'hi',
      LAMP_XML,
    ]);
  });

  it.each([
    [
      'application/xml, text/xml, application/json, application/*+xml, application/*+json',
      JSON_TYPE,
    ],
    ['application/xml, application/json;q=0.9', XML_TYPE],
    ['application/xml, */*', XML_TYPE],
    ['text/xml, application/xml', 'text/xml; charset=utf-8'],
  ])("with ties: 'server', answers %s with %s", async (accept, type) => {
    const { get } = await all(adapter, { ties: 'server' });
    expect(await get('/one', { accept })).toMatchObject({
      type,
      text: type === JSON_TYPE ? LAMP_JSON : LAMP_XML,
    });
  });
});
