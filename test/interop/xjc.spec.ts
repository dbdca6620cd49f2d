// Java classes that xjc makes from all.xsd, against running apps.
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { Controller, Get } from '@nestjs/common';
import { ApiXmlResponse } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { serve } from '../support/app.js';
import { launchSample } from '../support/sample-app.js';
import { scratch } from '../support/scratch.js';
import { content } from '../support/xml.js';
import { downloadXsdSet, serveEveryShape, SAMPLE_PATHS } from './every-shape.js';
import { here, tool } from './tools.js';

const xjc = tool('xjc', 'jaxb');
const javac = tool('javac', 'default-jdk-headless');
const java = tool('java', 'libjaxb-java');
const JARS = ['jaxb-api', 'jaxb-runtime'].map((name) => `/usr/share/java/${name}.jar`).join(':');

/** Gives a function that runs the jobs of JaxbClient.java with the classes of these schemas. */
async function generateClient(...schemas: string[]) {
  const folder = scratch();
  await xjc(['-quiet', '-encoding', 'UTF-8', '-d', folder, ...schemas]);
  const sources = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) =>
    name.endsWith('.java'),
  );
  await javac(
    ['-encoding', 'UTF-8', '-cp', JARS, '-d', '.', here('JaxbClient.java'), ...sources],
    folder,
  );
  const packages = sources
    .filter((name) => basename(name) === 'ObjectFactory.java')
    .map((name) => dirname(name).replaceAll('/', '.'));
  return async (jobs: string[]) => {
    const output = await java([
      '-cp',
      `${folder}:${JARS}`,
      'JaxbClient',
      packages.join(':'),
      ...jobs,
    ]);
    return output
      .trim()
      .split('\n')
      .map((line) => {
        const [type, text] = line.split(' ');
        return { type, text: Buffer.from(text, 'base64').toString() };
      });
  };
}

it('reads every shape and posts it back', async () => {
  const api = await serveEveryShape();
  expect(api.logs).toEqual([expect.stringMatching(/^Scalars.money .*\[extra-decimals\]$/)]);
  const run = await generateClient((await downloadXsdSet(api)).files[0]);
  const results = await run(api.shapes.map(({ path }) => `${api.url}${path} ${api.url}${path}`));
  const changed = api.shapes.flatMap(({ name, expected, received }, at) =>
    results[at].type !== 'failed' && isDeepStrictEqual(received, expected)
      ? []
      : { name, expected, received, ...results[at] },
  );
  expect(changed).toEqual([]);
  expect(results.map(({ type }) => type)).not.toContain('AnyContent');
});

it("reads the sample's replies, and posts to it", async () => {
  const api = await launchSample();
  const { paths } = (await api.get('/docs-json')).json();
  const bodyOf = (path) => paths[path].post.requestBody.content['application/xml'];
  const bodies = {
    orders: bodyOf('/orders').examples.gift.value,
    'shipping-notices': bodyOf('/shipping-notices').example,
  };
  const folder = scratch(bodies);
  // The shipping route has a contract of its own, which all.xsd leaves out.
  const sets = [
    await downloadXsdSet(api),
    await downloadXsdSet(api, '/schemas/shipping-notice.xsd'),
  ];
  const run = await generateClient(...sets.map(({ files }) => files[0]));

  const results = await run([
    ...SAMPLE_PATHS.map((path) => api.url + path),
    ...Object.keys(bodies).map((name) => `${pathToFileURL(join(folder, name))} ${api.url}/${name}`),
  ]);
  expect(results.map(({ type }) => type)).toEqual([
    'ProductsType',
    'ProductType',
    'ErrorType',
    'AtomFeedType',
    'RssType',
    'UrlsetType',
    'OrderType',
    'Receipt',
  ]);

  const headers = { accept: 'application/xml, */*;q=0.1' };
  const replies = await Promise.all([
    ...SAMPLE_PATHS.map((path) => api.get(path, headers)),
    ...Object.entries(bodies).map(([name, body]) => api.post(`/${name}`, body, headers)),
  ]);
  // Each order gets the next number.
  const contents = (list) => list.map(({ text }) => content(text.replace(/ id="100[12]"/, '')));
  expect(contents(results)).toEqual(contents(replies));
});

const TEXT = { type: 'string' };

it.each([
  [
    'an attribute and an element of one name',
    [
      {
        root: 'part',
        schema: { properties: { a: { ...TEXT, xml: { name: 'id', attribute: true } }, id: TEXT } },
      },
      { root: 'note', type: String },
    ],
    'Property "Id" is already defined',
  ],
  [
    'roots that differ only in case',
    [
      { root: 'note', type: String },
      { root: 'Note', type: String },
    ],
    'collision in the ObjectFactory',
  ],
])('has a limit of its own: %s', async (_, [first, second]: any, message) => {
  @Controller()
  class Routes {
    @Get('a') @ApiXmlResponse(first) a() {}
    @Get('b') @ApiXmlResponse(second) b() {}
  }
  const api = await serve('express', { xml: { xsd: { path: '/schemas' } }, controllers: [Routes] });
  await expect(generateClient((await downloadXsdSet(api)).files[0])).rejects.toThrow(message);
});
