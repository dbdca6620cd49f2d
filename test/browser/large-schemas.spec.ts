import { swaggerUiPlugin } from 'nestjs-xml';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { CHROMIUM, openPage } from '../support/browser.js';
import { denseTypes, echoController } from '../support/dense.js';
import { openOperation, swaggerPage, tryItOut } from '../support/swagger-page.js';

const MODEL = '.model-box, .json-schema-2020-12';
const SCHEMAS = 'section.models :is(.model-box-control, .json-schema-2020-12-accordion)';

describe.skipIf(!CHROMIUM)('swaggerUiPlugin', { timeout: 120_000 }, () => {
  let page;
  beforeAll(async () => void (page = await openPage()));
  afterAll(() => page.context().browser().close());

  const start = (count, options) =>
    serve('express', {
      controllers: [echoController(denseTypes(count))],
      setup: swaggerPage(options),
    });

  describe.each(['3.0.0', '3.1.0'])('in OpenAPI %s', (version) => {
    it.each(['application/xml', 'application/json'])(
      'shows and tries 14 types that each hold all 14, as %s',
      async (type) => {
        const api = await start(14, { version });
        const { example, block, part } = await openOperation(page, api.url, {
          path: '/echo',
          type,
        });
        const xml = api.document().paths['/echo'].post.requestBody.content['application/xml'];
        if (type === 'application/xml') expect(example).toBe(xml.example);
        else expect(JSON.parse(example)).toEqual((await api.post('/echo', xml.example)).json());

        await part.getByRole('tab', { name: 'Schema' }).click();
        expect(await part.locator(MODEL).first().textContent()).toContain('t13');
        expect((await tryItOut(block)).status).toBe(201);

        await page.locator(SCHEMAS).first().click();
        await page.waitForFunction(
          'ui.specSelectors.specResolvedSubtree(["components","schemas"])',
        );
        await page.locator('section.models').getByText('t13', { exact: true }).first().waitFor();
        expect(await page.locator('.errors-wrapper').count()).toBe(0);
      },
    );

    it('leaves the page of a small document without XML as it is', async () => {
      const edit = (document) =>
        JSON.parse(
          JSON.stringify(document, (key, value) => (key.endsWith('xml') ? undefined : value)),
        );
      const pages = [];
      for (const plugins of [[], [swaggerUiPlugin]]) {
        const api = await start(3, { version, plugins, edit });
        const { part, example } = await openOperation(page, api.url, {
          path: '/echo',
          type: 'application/json',
        });
        await part.getByRole('tab', { name: 'Schema' }).click();
        await part.locator(MODEL).first().waitFor();
        const html = await page.locator('#swagger-ui').innerHTML();
        // The page makes up ids for its tabs.
        pages.push([
          example,
          html.replaceAll(api.url, '').replace(/ (id|aria-controls|aria-labelledby)="[^"]*"/g, ''),
        ]);
      }
      expect(pages[1]).toEqual(pages[0]);
    });
  });
});
