import { SwaggerModule } from '@nestjs/swagger';
import { swaggerUiPlugin } from 'nestjs-xml';
import { documentOf } from './app.js';

/** A `setup` for `serve` that puts the Swagger page at /docs. */
export const swaggerPage =
  ({
    version = '3.0.0',
    plugins = [swaggerUiPlugin],
    edit = (same) => same,
    ...options
  }: any = {}) =>
  (app) =>
    SwaggerModule.setup('docs', app, edit(documentOf(app, version)), {
      swaggerOptions: { plugins, ...options },
    });

/**
 * Loads the page of the app at `url`, opens an operation and picks a media type for its body, or else
 * for its first response. `ms` runs from the click until the example of that type is shown, or
 * with `outline` until that is shown too. `cpuMs` is the page's own work in that time,
 * which a busy machine does not stretch.
 */
export async function openOperation(
  page,
  url: string,
  { path, method = 'post', type = 'application/xml', screenshot, outline }: any,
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
  if (outline) await part.getByRole('tab', { name: 'Schema' }).dispatchEvent('click');
  const rows = outline && (await readOutline(part));
  const ms = performance.now() - start;
  const { metrics } = await session.send('Performance.getMetrics');
  const cpuMs = 1000 * metrics.find(({ name }) => name === 'TaskDuration').value;
  await session.detach();

  if (screenshot) await page.screenshot({ path: screenshot });
  return { ms, cpuMs, example, rows, block, part };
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

/** The rows of the outline in a part of the page, as far as they are open. */
export async function readOutline(part) {
  return part.getByRole('group', { name: 'XML outline' }).evaluate((outline) => {
    const rowsIn = (list) =>
      [...(list?.children ?? [])].map(({ children: [row, inside] }) => {
        const [name, occurs, details, description] = [...row.children].map((cell) =>
          [...cell.childNodes]
            .map((node) => (node.tagName === 'A' ? '' : node.textContent))
            .join(''),
        );
        const isClosed = row.firstChild.querySelector('[aria-expanded=false]') !== null;
        const namespace = row.firstChild.title;
        return { name, namespace, occurs, details, description, isClosed, rows: rowsIn(inside) };
      });
    return rowsIn(outline.querySelector('ul'));
  });
}

/** A line for each row, with its cells. A closed one ends in `+`. */
export function linesOf(rows, indent = ''): string[] {
  return rows.flatMap(({ name, occurs, details, description, isClosed, rows: inside }) => [
    indent + [name, occurs, details, description, isClosed && '+'].filter(Boolean).join(' | '),
    ...linesOf(inside, `${indent}  `),
  ]);
}
