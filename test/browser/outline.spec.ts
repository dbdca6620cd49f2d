import { ApiExtension, ApiProperty } from '@nestjs/swagger';
import { swaggerUiPlugin, XmlAttribute, XmlList, XmlRoot } from 'nestjs-xml';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { CHROMIUM, openPage } from '../support/browser.js';
import { denseTypes, echoController } from '../support/dense.js';
import { linesOf, openOperation, readOutline, swaggerPage } from '../support/swagger-page.js';

const MARKUP = '<img src=x onerror="window.ran = true"> **bold**';
const CODES = Array.from({ length: 250 }, (_, at) => `C${at}`);

@XmlRoot('part', { namespace: 'urn:parts' })
@ApiExtension('x-xml-example', '<part xmlns="urn:parts" no="7"><country>C1</country></part>')
class Part {
  @XmlAttribute('no') @ApiProperty({ description: MARKUP, enum: ['7', MARKUP] }) partNumber: string;
  @ApiProperty({ enum: CODES }) country: string;
  @XmlList({ wrapper: 'parts', item: 'part' })
  @ApiProperty({ type: () => [Part], required: false })
  children: Part[];
}

describe.skipIf(!CHROMIUM)('the Schema tab', () => {
  let page;
  beforeAll(async () => void (page = await openPage()));
  afterAll(() => page.context().browser().close());

  async function open(type, options: any = {}, dto: any = Part) {
    const api = await serve('express', {
      controllers: [echoController(dto)],
      setup: swaggerPage(options),
    });
    const { part, block } = await openOperation(page, api.url, { path: '/echo', type });
    await part.getByRole('tab', { name: 'Schema' }).click();
    return { part, block, panel: part.getByRole('tabpanel') };
  }
  const bodyOf = (document) => document.paths['/echo'].post.requestBody;
  const editing = (change) => ({ edit: (document) => (change(document), document) });

  it('opens a recursive type and a long enum by keyboard, and keeps text as text', async () => {
    const { part } = await open('application/xml');
    expect(linesOf(await readOutline(part))).toEqual([
      '<part> | xmlns="urn:parts"',
      `  @no | 1 | string, one of 7 ${MARKUP} | ${MARKUP}`,
      '  <country> | 1 | string, one of C0 C1 C2 C3 C4 C5 C6 C7 and 242 more',
      '  <parts> | 0..1',
      '    <part> | 0..* | recursive: the same content as <part> | +',
    ]);
    expect([await part.locator('img').count(), await page.evaluate('window.ran')]).toEqual([
      0,
      undefined,
    ]);

    for (const key of ['Tab', 'Tab', 'Tab', 'Enter', 'Tab', 'Tab', 'Space'])
      await page.keyboard.press(key);
    const lines = linesOf(await readOutline(part));
    expect(lines[2]).toContain(`${CODES.join(' ')} show fewer`);
    expect(lines.at(-1)).toBe('      <parts> | 0..1 | recursive: the same content as <parts> | +');
  });

  it('leaves deep levels closed, and keeps them open once clicked', async () => {
    const { part, block } = await open('application/xml', {}, denseTypes(14));
    expect(linesOf(await readOutline(part))).toHaveLength(16);
    await part.getByRole('button', { name: '<t13>' }).click();
    await block.locator('tr.response select').selectOption('application/json');
    expect(linesOf(await readOutline(part))).toHaveLength(31);
  });

  it('keeps its layout under a Content-Security-Policy', async () => {
    const setup = (app) => {
      app.use((_request, response, next) => {
        response.setHeader('Content-Security-Policy', "default-src 'self'; img-src 'self' data:");
        next();
      });
      swaggerPage()(app);
    };
    const api = await serve('express', { controllers: [echoController(Part)], setup });
    const { part } = await openOperation(page, api.url, { path: '/echo', outline: true });
    const display = (rows) => getComputedStyle(rows).display;
    expect(await part.locator('.xml-rows').evaluate(display)).toBe('grid');
  });

  it.each(['light', 'dark'])('can be read in the %s theme', async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    const { part } = await open('application/xml');
    const brightness = await part
      .locator('.xml-row > span')
      .evaluateAll((cells) =>
        cells.map((cell) => Math.min(...getComputedStyle(cell).color.match(/\d+/g).map(Number))),
      );
    expect([...new Set(brightness.map((value) => value > 128))]).toEqual([colorScheme === 'dark']);
  });

  it('follows a body that is a reference', async () => {
    const { part } = await open(
      'application/xml',
      editing((document) => {
        document.components.requestBodies = { Part: bodyOf(document) };
        document.paths['/echo'].post.requestBody = { $ref: '#/components/requestBodies/Part' };
      }),
    );
    expect((await readOutline(part))[0].name).toBe('<part>');
  });

  it.each([
    ['https://partner.example/a.xsd', 1],
    ['java\nscript:window.ran = true', 0],
  ])('links to %j %i times', async (url, count) => {
    const { part } = await open(
      'application/xml',
      editing((document) => {
        const media = bodyOf(document).content['application/xml'];
        media.schema = { allOf: [media.schema], externalDocs: { url } };
      }),
    );
    await readOutline(part);
    expect(await part.getByRole('link').count()).toBe(count);
  });

  it.each([
    ['a whole document as a string', { type: 'string', description: 'As it was' }],
    ['what XML cannot be', { type: 'object', description: 'As it was', xml: { name: 'a b' } }],
  ])('stays as it was for %s', async (_, schema) => {
    const api = await serve('express', {
      controllers: [echoController(Part)],
      setup: swaggerPage(
        editing((document) => (bodyOf(document).content['application/xml'].schema = schema)),
      ),
    });
    const { part } = await openOperation(page, api.url, { path: '/echo' });
    await part.getByRole('tab', { name: 'Schema' }).click();
    await part.locator('.model', { hasText: 'As it was' }).first().waitFor();
    expect(await part.locator('.xml-outline').count()).toBe(0);
  });

  it.each(['3.0.0', '3.1.0', '3.2.0'])(
    'has no XML key under JSON or Schemas in OpenAPI %s',
    async (version) => {
      const shown = async (plugins) => {
        const depths = { defaultModelExpandDepth: 9, defaultModelsExpandDepth: 9 };
        const { panel } = await open('application/json', {
          version,
          plugins,
          showExtensions: true,
          ...depths,
        });
        const schemas = page.locator('section.models');
        if (version === '3.0.0') await schemas.getByRole('button', { name: 'Part' }).click();
        const texts = [];
        for (const part of [panel, schemas]) {
          await part.getByText('partNumber').first().waitFor();
          texts.push(await part.textContent());
        }
        return texts.map((text) => /xml|x-restated/i.test(text));
      };
      expect(await shown([])).toEqual([true, true]);
      expect(await shown([swaggerUiPlugin])).toEqual([false, false]);
    },
  );
});
