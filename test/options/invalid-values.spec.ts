import { expect, it } from 'vitest';
import { createApp } from '../support/app.js';
import { Result } from '../support/all-routes.js';

it.each([
  [{ ties: 'json' }, '"ties": must be "client" or "server"'],
  [{ unacceptable: true }, '"unacceptable": must be "reject" or "default"'],
  [{ envelope: { type: Result } }, '"envelope"'],
  [{ envelope: { type: undefined, key: 'data' } }, '"envelope"'],
])('refuses the option %j', async (xml, message) => {
  await expect(createApp('express', { xml })).rejects.toThrow(message);
});
