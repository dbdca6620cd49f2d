import { withXml } from 'nestjs-xml';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { CHROMIUM, openPage } from '../support/browser.js';
import { SHAPES, ShapesController } from '../support/shapes.js';
import { linesOf, readOutline, swaggerPage } from '../support/swagger-page.js';
import { againstDocument, pathsOf } from './outline-agreement.js';

/** The wording of the shapes that have their own. */
const LINES = {
  'attribute with text': ['<fee>', '  @unit | 1 | string', '  text | 1 | number, 2 decimals'],
  recursion: [
    '<folder>',
    '  @name | 1 | string',
    '  <folder> | 0..* | recursive: the same content as <folder> | +',
  ],
  'qualified root, plain child': ['<shelf> | xmlns="urn:lib"', '  <book> | 1 | string, xmlns=""'],
  prefixes: [
    '<l:book> | urn:lib',
    '  xmlns:l | urn:lib',
    '  xmlns:p | urn:pub',
    '  @id | 1 | number',
    '  <p:press> | 1 | string',
  ],
  nil: ['<loan>', '  <due> | 1 | string, date, may be xsi:nil="true"'],
  CDATA: ['<post>', '  <body> | 1 | string, CDATA'],
  maps: [
    '<shirt>',
    '  <sizes> | 1',
    '    <*> | 0..* | string, map: named after its key, or <entry key="…"> if the key is not an XML name',
    '  <spec> | 0..* | number, map: one for each key',
    '    @name | 1 | string, the key of this entry',
  ],
  'unions by xsi:type and by a discriminator': [
    '<drawing>',
    '  xmlns:xsi | http://www.w3.org/2001/XMLSchema-instance',
    '  choice | 1 | one of these',
    '    <shape> | 1 | when @xsi:type is Circle',
    '      @xsi:type | 1 | string, always Circle',
    '      <size> | 1 | number',
    '    <shape> | 1 | when @xsi:type is Square',
    '      @xsi:type | 1 | string, always Square',
    '      <size> | 1 | string',
    '  choice | 1 | one of these',
    '    <pet> | 1 | when <species> is cat',
    '      <species> | 1 | string, always cat',
    '      <lives> | 1 | number',
    '    <pet> | 1 | when <species> is dog',
    '      <species> | 1 | string, always dog',
    '      <lives> | 1 | string',
  ],
  'mixed content': [
    '<p>',
    '  mixed | 0..* | text and these elements, in any order',
    '    text | 1 | string',
    '    <em> | 1 | string',
  ],
  stylesheet: ['<?xml-stylesheet?> | a.xsl', '<styled>', '  <a> | 1 | string'],
  'open content': [
    '<entry>',
    '  <id> | 1 | string',
    '  <extensions> | 0..1',
    '    any XML | 0..1 | open content: any elements and text',
  ],
  'time zones, flags, separators and instructions': [
    '<?qbxml?> | version="13.0"',
    '<filing>',
    '  xmlns:xsi | http://www.w3.org/2001/XMLSchema-instance',
    '  @ids | 1 | list of number, separated by ,',
    "  <issued> | 1 | string, date-time, written as yyyy-MM-dd'T'HH:mm:ssXXX, time zone America/Sao_Paulo",
    '  <received> | 1 | string, date-time, time zone Europe/Warsaw',
    '  <due> | 1 | string, date, written as yyMMdd',
    '  <total> | 1 | number, 2 decimals',
    '  <urgent> | 0..1 | empty, true if present, false if absent',
    '  <draft> | 0..1 | empty, true if present, false if absent',
    '  <stock> | 1',
    '    @xsi:schemaLocation | urn:stock stock.xsd',
    '    @level | 1 | string, one of low high',
  ],
  'words for booleans and forms of dates': [
    '<spelled>',
    '  @paid | 1 | boolean, one of Y N',
    '  @lamps | 1 | space-separated list of boolean (one of on off)',
    '  <sent> | 1 | string, RFC 822 date',
    '  <due> | 0..* | string, date, written as yyyyMMdd',
  ],
};

describe.skipIf(!CHROMIUM).each(['3.0.0', '3.1.0', '3.2.0'])(
  'the outline in OpenAPI %s',
  (version) => {
    let page, api, document;
    const outlines = {};

    beforeAll(async () => {
      const edit = (given) => {
        document = withXml(given);
        for (const item of Object.values<any>(document.paths)) delete item.post;
        return document;
      };
      api = await serve('express', {
        controllers: [ShapesController],
        xml: { xsd: { path: '/schemas' } },
        setup: swaggerPage({ version, edit, defaultModelRendering: 'model' }),
      });
      page = await openPage();
      await page.goto(`${api.url}/docs`);
      await page.getByRole('radio', { name: 'XML' }).check();
    });
    afterAll(() => page.context().browser().close());

    async function xsdFiles(url, seen = new Set()): Promise<string[]> {
      if (seen.has(url)) return [];
      seen.add(url);
      const files = [(await api.get(url)).text];
      for (const [, name] of files[0].matchAll(/ schemaLocation="([^"]+)"/g))
        files.push(...(await xsdFiles(`/schemas/${name}`, seen)));
      return files;
    }

    it.each(SHAPES.map((shape, index) => ({ ...shape, path: `/shapes/${index}` })))(
      'agrees with the wire, the example and the XSD: $name',
      async ({ name, path, xml }) => {
        const block = page.locator(`.opblock:has([data-path="${path}"])`);
        const toggle = () => block.locator('.opblock-summary-control').dispatchEvent('click');
        await toggle();
        const rows = (outlines[name] = await readOutline(block));
        const link = await block.getByRole('link', { name: 'XSD' }).getAttribute('href');
        await toggle();

        const { example } = document.paths[path].get.responses[200].content['application/xml'];
        expect(againstDocument(rows, example)).toEqual([]);
        expect(againstDocument(rows, xml)).toEqual([]);
        const paths = pathsOf(rows, await xsdFiles(link));
        expect(paths.outline).toEqual(paths.xsd);
        if (name in LINES) expect(linesOf(rows)).toEqual(LINES[name]);
      },
    );

    it('is told from a document that differs', () => {
      const wrong = '<work a="1"><year>1</year><author><b/></author></work>';
      expect(againstDocument(outlines['unwrapped list'], wrong)).toEqual([
        '/<work>/@a is not in the outline',
        '/<work>/<author> is out of order',
        '/<work> lacks <title>',
      ]);
    });
  },
);
