import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { launchSample } from '../support/sample-app.js';
import { scratch } from '../support/scratch.js';
import { here, tool } from './tools.js';

const node = tool(process.execPath, 'nodejs, and `npm ci --prefix test/interop/npm`');
const SPECTRAL = here('npm/node_modules/.bin/spectral');
const manual = readFileSync(here('../../docs/partner-tools.md'), 'utf8');

/** Spectral's errors. Its warnings are about style, such as a missing description. */
async function errorsOf(document, ruleset: string) {
  const folder = scratch({ 'openapi.json': JSON.stringify(document), '.spectral.yaml': ruleset });
  const args = [SPECTRAL, ...'lint openapi.json -q -f json -o found.json'.split(' ')];
  // It exits with 1 when it finds an error.
  await node(args, folder).catch((error) => expect(error.cause.code, error.message).toBe(1));
  const found = JSON.parse(readFileSync(`${folder}/found.json`, 'utf8'));
  return found.filter(({ severity }) => severity === 0);
}

it("faults only the XML examples, and nothing under the manual's ruleset", async () => {
  const document = (await (await launchSample()).get('/docs-json')).json();
  const errors = await errorsOf(document, 'extends: spectral:oas');
  expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(['oas3-valid-media-example']));
  expect(errors.filter(({ path }) => !path.some((step) => step.endsWith('xml')))).toEqual([]);

  expect(await errorsOf(document, /```yaml\n([^`]*)```/.exec(manual)[1])).toEqual([]);
});
