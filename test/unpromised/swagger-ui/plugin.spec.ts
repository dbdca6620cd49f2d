import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { swaggerUiPlugin } from 'nestjs-xml';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../../support/app.js';
import { CHROMIUM, openPage } from '../../support/browser.js';
import { buildPackage } from '../../support/builds.js';
import { denseTypes, echoController } from '../../support/dense.js';
import { swaggerPage } from '../../support/swagger-page.js';

buildPackage();

const require = createRequire(import.meta.url);
const entry = require('nestjs-xml/package.json').exports['.'];
const BUILDS = {
  source: () => swaggerUiPlugin,
  esm: () => require(resolve(entry.import.default)).swaggerUiPlugin,
  cjs: () => require(resolve(entry.require.default)).swaggerUiPlugin,
};

describe.skipIf(!CHROMIUM)('Swagger UI', () => {
  let page;
  beforeAll(async () => void (page = await openPage()));
  afterAll(() => page.context().browser().close());

  it.each(Object.keys(BUILDS))('resolves an operation through the %s plugin', async (build) => {
    const api = await serve('express', {
      controllers: [echoController(denseTypes(14))],
      setup: swaggerPage({ plugins: [BUILDS[build]()] }),
    });
    await page.goto(`${api.url}/docs`);
    await page.locator('.opblock-summary-control').dispatchEvent('click');
    const resolved = await page.waitForFunction(
      'JSON.stringify(ui.specSelectors.specResolvedSubtree(["paths", "/echo", "post"]))',
    );
    const { content } = JSON.parse(await resolved.jsonValue()).requestBody;
    const { t13 } = content['application/json'].schema.properties;
    expect(t13.$$ref).toBe('#/components/schemas/T13');
    expect(t13.properties.t12).toEqual({ $ref: '#/components/schemas/T12', type: 'object' });
  });
});

it('is served unchanged, dollar signs and all', async () => {
  const api = await serve('express', { setup: swaggerPage() });
  expect((await api.get('/docs/swagger-ui-init.js')).text).toContain(String(swaggerUiPlugin));
  expect(String(swaggerUiPlugin)).toContain('$ref');
});

it('fails loudly where the page has no resolver', () => {
  expect(() => (swaggerUiPlugin() as any).afterLoad({ fn: {} })).toThrow('needs Swagger UI 5');
});
