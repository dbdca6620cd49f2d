import { SwaggerModule } from '@nestjs/swagger';
import { withXml } from 'nestjs-xml';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { documentOf, serve } from '../support/app.js';
import { CHROMIUM, openPage } from '../support/browser.js';
import { launchSample } from '../support/sample-app.js';
import { SHAPES, ShapesController } from '../support/shapes.js';
import { wellFormed } from '../support/xml.js';

const xmlOf = (holder): [string, string] => {
  const [type, { example, examples }]: any = Object.entries(holder.content).find(([each]) =>
    each.endsWith('xml'),
  );
  return [type, example ?? (Object.values(examples)[0] as any).value];
};
const operationsOf = (document) =>
  Object.entries(document.paths).flatMap(([path, item]) =>
    Object.entries(item).map(([method, operation]) => ({ path, method, ...operation })),
  );

describe.skipIf(!CHROMIUM)('in Chromium', () => {
  let page;
  beforeAll(async () => void (page = await openPage()));
  afterAll(() => page.context().browser().close());

  const shows = (locator, text) =>
    expect.poll(() => locator.textContent(), { timeout: 20_000 }).toBe(text);

  /** Opens an operation, picks XML everywhere, and checks that each example is shown as it is. */
  async function expand({ path, method, requestBody, responses }) {
    const block = page.locator(`.opblock-${method}:has([data-path="${path}"])`);
    await block.locator('.opblock-summary-control').dispatchEvent('click');
    const parts = Object.entries(responses).map(([status, response]) => [
      `tr.response[data-code="${status}"]`,
      response,
    ]);
    for (const [selector, holder] of [
      ...(requestBody ? [['.opblock-section-request-body', requestBody]] : []),
      ...parts,
    ]) {
      const [type, example] = xmlOf(holder);
      await block.locator(`${selector} select.content-type`).selectOption(type);
      await shows(block.locator(`${selector} pre`).first(), example);
    }
    return block;
  }

  it('Swagger UI shows and tries every operation of the sample', async () => {
    const api = await launchSample();
    await page.goto(`${api.url}/docs`);
    const operations = operationsOf((await api.get('/docs-json')).json());
    expect(operations).toHaveLength(8);
    for (const operation of operations) {
      const block = await expand(operation);
      if (operation.path === '/products/{id}')
        await block.screenshot({ path: 'build/swagger-ui.png' });
      await block.locator('.try-out__btn').click();
      await block.locator('.execute').click();
      const live = block.locator('.live-responses-table .response');
      expect(await live.locator('.response-col_status').textContent(), operation.path).toMatch(
        /^20[01]$/,
      );
      expect(wellFormed(await live.locator('.highlight-code pre').textContent())).toMatch(
        /^<\?xml/,
      );
    }
  });

  it('Swagger UI links to an XSD that is there', async () => {
    const api = await launchSample();
    await page.goto(`${api.url}/docs`);
    const [operation] = operationsOf((await api.get('/docs-json')).json());
    const block = await expand(operation);
    await block.getByRole('tab', { name: 'Schema' }).click();
    const href = await block
      .getByRole('link', { name: 'XML Schema (XSD)' })
      .evaluate((link) => link.href);
    expect((await api.get(href.replace(api.url, ''))).text).toContain(
      '<xs:element name="products"',
    );
  });

  it.each(['3.0.0', '3.1.0', '3.2.0'])(
    'Swagger UI shows the example of every shape in OpenAPI %s',
    { timeout: 180_000 },
    async (version) => {
      let document;
      const setup = (app) => {
        document = withXml(documentOf(app, version));
        for (const item of Object.values<any>(document.paths)) delete item.post;
        SwaggerModule.setup('docs', app, document);
      };
      await page.goto(
        `${(await serve('express', { controllers: [ShapesController], setup })).url}/docs`,
      );
      expect(operationsOf(document)).toHaveLength(SHAPES.length);
      for (const operation of operationsOf(document))
        await (await expand(operation)).locator('.opblock-summary-control').dispatchEvent('click');
    },
  );

  it("ReDoc shows the sample's XML examples", async () => {
    const api = await launchSample();
    await page.goto(`${api.url}/redoc`);
    for (const { operationId, responses } of operationsOf((await api.get('/docs-json')).json())) {
      const [type, example] = xmlOf(Object.values(responses)[0]);
      const samples = page
        .locator(`[data-section-id$="operation/${operationId}"] h3:text("Response samples") + div`)
        .first();
      await samples.waitFor();
      if (await samples.locator('select').count())
        await samples.locator('select').first().selectOption(type);
      await shows(samples.locator('pre').first(), example);
    }
    await page.screenshot({ path: 'build/redoc.png' });
  });
});
