import { SwaggerModule } from '@nestjs/swagger';
import { swaggerUiPlugin } from 'nestjs-xml';
import { documentOf } from './app.js';

/** A `setup` for `serve` that puts the Swagger page at /docs. */
export const swaggerPage =
  ({ version = '3.0.0', plugins = [swaggerUiPlugin] }: any = {}) =>
  (app) =>
    SwaggerModule.setup('docs', app, documentOf(app, version), { swaggerOptions: { plugins } });

/**
 * Loads the page of the app at `url`, opens an operation and picks a media type for its body, or else
 * for its first response. `ms` runs from the click until the example of that type is shown. `cpuMs` is
 * the page's own work in that time, which a busy machine does not stretch.
 */
export async function openOperation(
  page,
  url: string,
  { path, method = 'post', type = 'application/xml', screenshot }: any,
) {
  await page.goto('about:blank');
  await page.goto(`${url}/docs`);
  const block = page.locator(`.opblock-${method}:has([data-path="${path}"])`);
  await block.waitFor();

  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const start = performance.now();
  await block.locator('.opblock-summary-control').dispatchEvent('click');
  const part = block.locator('.opblock-section-request-body, tr.response').first();
  await part.locator('select.content-type').selectOption(type, { force: true });
  const shown = part.locator('pre', { hasText: type.endsWith('xml') ? /^\s*</ : /^\s*[^<\s]/ });
  const example: string = await shown.first().textContent();
  const ms = performance.now() - start;
  const { metrics } = await session.send('Performance.getMetrics');
  const cpuMs = 1000 * metrics.find(({ name }) => name === 'TaskDuration').value;
  await session.detach();

  if (screenshot) await page.screenshot({ path: screenshot });
  return { ms, cpuMs, example, block, part };
}

/** Sends the example of an open operation with "Try it out". */
export async function tryItOut(block) {
  await block.locator('.try-out__btn').click();
  await block.locator('.execute').click();
  const live = block.locator('.live-responses-table .response');
  return {
    status: parseInt(await live.locator('.response-col_status').textContent()),
    text: await live.locator('pre').first().textContent(),
  };
}
