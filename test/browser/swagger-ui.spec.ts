import { SwaggerModule } from '@nestjs/swagger';
import { withXml } from 'nestjs-xml';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { documentOf, serve } from '../support/app.js';
import { CHROMIUM, openPage } from '../support/browser.js';
import { launchSample } from '../support/sample-app.js';
import { SHAPES, ShapesController } from '../support/shapes.js';
import { linesOf, readOutline } from '../support/swagger-page.js';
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
    expect(operations).toHaveLength(10);
    for (const operation of operations) {
      const block = await expand(operation);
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

  // The README's picture is this screenshot.
  it("Swagger UI outlines the sample's order", async () => {
    const api = await launchSample();
    await page.goto(`${api.url}/docs`);
    await page.getByRole('radio', { name: 'XML' }).check();
    for (const tag of await page.locator('.opblock-tag:not([data-tag=Orders])').all())
      await tag.getByRole('button').click();
    const block = page.locator('.opblock:has([data-path="/orders"])');
    await block.locator('.opblock-summary-control').click();
    const body = block.locator('.opblock-section-request-body');
    await body.getByRole('tab', { name: 'Schema' }).click();
    expect(linesOf(await readOutline(body))).toEqual([
      '<order> | xmlns="urn:example:orders"',
      '  <customer> | 1 | string, email | Who pays',
      '  <lines> | 1',
      '    <line> | 1..*',
      "      @product | 1 | integer | The product's number",
      '      @quantity | 1 | integer, 1 to 99',
      '  <note> | 0..1 | string | For the courier',
    ]);
    await page.evaluate('scrollTo(0, 0)');
    await page.mouse.move(0, 0);
    const top = (await page.getByRole('radiogroup').boundingBox()).y - 16;
    const end = await block.locator('tr.response').first().boundingBox();
    const clip = { x: 0, y: top, width: 1100, height: end.y + end.height - top };
    await page.screenshot({
      path: 'build/swagger-ui.png',
      fullPage: true,
      clip,
      animations: 'disabled',
    });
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
