import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { swaggerUiPlugin } from 'nestjs-xml';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../../support/app.js';
import { CHROMIUM, openPage } from '../../support/browser.js';
import { buildPackage } from '../../support/builds.js';
import { denseTypes, echoController } from '../../support/dense.js';
import { openOperation, swaggerPage, tryItOut } from '../../support/swagger-page.js';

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

  // An earlier plugin takes the part away, and gives the page a copy that ours cannot wrap.
  it.each([
    ['ModelWrapper', { outline: 0, format: 1 }],
    ['operations', { outline: 1, format: 0 }],
    ['contentType', { outline: 1, format: 0 }],
  ])('works if it has no %s', async (name, expected) => {
    const rename = new Function(
      'system',
      `const all = system.getComponents();
      if (all.${name}) all.renamed = all.${name};
      delete all.${name};
      return { afterLoad() {
        const { getComponent } = this.rootInjects;
        this.rootInjects.getComponent = (name, ...rest) => getComponent(name === '${name}' ? 'renamed' : name, ...rest);
      } };`,
    );
    const api = await serve('express', {
      controllers: [echoController(denseTypes(2))],
      setup: swaggerPage({ plugins: [rename, swaggerUiPlugin] }),
    });
    const { block, part } = await openOperation(page, api.url, { path: '/echo' });
    await part.getByRole('tab', { name: 'Schema' }).click();
    await part.locator('.model-box').first().waitFor();
    const [outline, format] = await Promise.all(
      ['.xml-outline', '.xml-format'].map((each) => page.locator(each).count()),
    );
    expect({ outline, format }).toEqual(expected);
    expect((await tryItOut(block)).status).toBe(201);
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
