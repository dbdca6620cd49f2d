import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse, createXmlCodec } from 'nestjs-xml';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { serve, XML } from '../support/app.js';
import { CHROMIUM, openPage } from '../support/browser.js';
import { importSchema } from '../support/importer.js';
import { openOperation, swaggerPage } from '../support/swagger-page.js';
import { content } from '../support/xml.js';
import { DATA, HAS_DATA, WITHOUT_CLASSES } from './data.js';
import { filesIn, xmllint } from './xmllint.js';

/** Real documents, beside the first of the schemas that they need. */
const DOCUMENTS = {
  'maven-4.0.0.xsd': ['pom.xml'],
  'pain.001.001.03.xsd': ['pain.001.001.03.xml'],
  'sitemap.xsd': ['sitemap.xml'],
  'UBL-Invoice-2.1.xsd': ['../ubl-21-en16931.xml', '../ubl-21-extended-ctc-fr.xml'],
  'ogckml22.xsd': ['using_the_cdata_element.kml'],
  'kml22gx.xsd': ['complete_tour_example.kml'],
  'schemat_FA(2)_v1-0E.xsd': ['invoice-pl-pl.xml'],
};
/** The root of an extension's documents is in the schema that it extends. */
const IMPORTED_WITH = { 'kml22gx.xsd': ['ogckml22.xsd'] };
/** The examples of a library of hundreds of elements are checked at even steps. */
const MOST_EXAMPLES = 40;

/** Numbers, booleans and KML's lists by value, without the schema hint, and in one order where `xs:all` allows any. */
function comparable(node, isOrdered) {
  if (typeof node === 'string')
    return { true: '1', false: '0' }[node] ?? node.replace(/^(-?\d+)\.0$/, '$1');
  const isList = node.name.endsWith('}coordinates');
  const children = node.children.map((child) =>
    isList ? child.trim().split(/\s+/) : comparable(child, isOrdered),
  );
  const attributes = Object.entries(node.attributes)
    .filter(([key]) => !key.endsWith('}schemaLocation'))
    .map(([key, value]) => [key, comparable(value, isOrdered)]);
  if (!isOrdered) children.sort((a, b) => (a.name ?? '').localeCompare(b.name ?? ''));
  return { name: node.name, attributes: Object.fromEntries(attributes), children };
}

const schemas = HAS_DATA ? filesIn(DATA, /\.(xsd|wsdl)$/) : [];

describe.skipIf(!HAS_DATA)('real standards', () => {
  let page;
  beforeAll(async () => void (page = CHROMIUM && (await openPage())));
  afterAll(() => page?.context().browser().close());

  it.each(schemas.filter((path) => WITHOUT_CLASSES.test(path)))(
    '%s has no class to write',
    async (path) => {
      await expect(importSchema(join(DATA, path))).rejects.toThrow(
        'declares no element and no complex type',
      );
    },
  );

  describe.each(schemas.filter((path) => !WITHOUT_CLASSES.test(path)))('%s', (path) => {
    const name = basename(path);
    const file = join(DATA, path);
    const beside = (other) => join(file, '..', other);
    const documents = (DOCUMENTS[name] ?? []).map((each) =>
      new TextDecoder().decode(readFileSync(beside(each))),
    );
    let roots, lint, api, example;

    it('imports and compiles', async () => {
      const others = (IMPORTED_WITH[name] ?? []).map(beside);
      const { classes, source } = await importSchema(file, ...others, '--validators');
      roots = [...source.matchAll(/^@XmlRoot\(\s*'([^']+)'[^]*?^export class (\S+)/gm)].map(
        ([, element, type]) => ({ element, type: classes[type] }),
      );
      expect(Object.keys(classes)).not.toEqual([]);
    });

    it('has valid examples', ({ skip }) => {
      skip(roots.length === 0, 'it declares types only');
      lint = xmllint(file, join(DATA, ...path.split('/').slice(0, -1).slice(0, 2)));
      const step = Math.ceil(roots.length / MOST_EXAMPLES);
      const examples = roots
        .filter((_, index) => index % step === 0)
        .map(({ type }) => createXmlCodec(type).example());
      expect(lint(...examples)).toEqual([]);
    });

    it('echoes under the whitelist pipe, with the schema enforced', async ({ skip }) => {
      skip(roots.length === 0, 'it declares types only');
      const wanted = documents[0] && content(documents[0]).name.split('}')[1];
      const { type } = wanted ? roots.find(({ element }) => element === wanted) : roots[0];
      @Controller()
      class Echo {
        @Post('echo')
        @ApiXmlBody({ type, xsd: file })
        @ApiXmlResponse({ type, xsd: file })
        echo(@Body() body) {
          return body;
        }
      }
      const pipe = { whitelist: true, forbidNonWhitelisted: true, transform: true };
      api = await serve('express', {
        controllers: [Echo],
        setup: (app) => {
          app.useGlobalPipes(new ValidationPipe({ ...pipe, expectedType: type }));
          swaggerPage()(app);
        },
      });
      ({ example } = api.document().paths['/echo'].post.requestBody.content['application/xml']);
      for (const xml of [...documents, example]) {
        const direct = await api.post('/echo', xml, XML);
        expect(direct.status, direct.text.slice(0, 500)).toBe(201);
        expect(lint(direct.text)).toEqual([]);
        const [sent, got] = [xml, direct.text].map((each) =>
          comparable(content(each), name !== 'maven-4.0.0.xsd'),
        );
        expect(got).toEqual(sent);
        const json = (await api.post('/echo', xml)).json();
        expect((await api.postJson('/echo', json, XML)).text).toBe(direct.text);
      }
    });

    it('opens in Chromium, with its outline, within 2 seconds of its own work', async ({
      skip,
    }) => {
      skip(roots.length === 0 || !page, page ? 'it declares types only' : 'there is no Chromium');
      const screenshot = `build/standards/${name}.png`;
      const shown = await openOperation(page, api.url, {
        path: '/echo',
        screenshot,
        outline: true,
      });
      console.log(
        `${name} opens in ${Math.round(shown.ms)} ms, ${Math.round(shown.cpuMs)} of work`,
      );
      expect(shown.example).toBe(example);
      expect(JSON.stringify(shown.rows)).toContain(`${content(example).name.split('}')[1]}`);
      expect(shown.cpuMs).toBeLessThan(2000);
    });
  });
});
