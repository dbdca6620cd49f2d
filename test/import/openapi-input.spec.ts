import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cli } from '../support/importer.js';
import { scratch } from '../support/scratch.js';

const run = (text: string) => cli('import', join(scratch({ input: text }), 'input'));

it.each(['# Pets\nopenapi: 3.1.0\n', '{"info":{},"swagger":"2.0"}'])(
  'says what the command takes, for %j',
  (text) => {
    const { status, stderr } = run(text);
    expect(status).toBe(2);
    expect(stderr).toMatch(/is an OpenAPI document.*takes XML Schemas.*createXmlCodec/);
  },
);

it('still reports broken XML that mentions OpenAPI', () => {
  expect(run('<a>openapi: 3.1.0').stderr).toContain('not well-formed');
});
