import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { createXmlCodec } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { XML } from '../support/app.js';
import { launchSample } from '../support/sample-app.js';
import { scratch } from '../support/scratch.js';
import { content } from '../support/xml.js';
import { serveEveryShape } from './every-shape.js';
import { generateClient } from './openapi-generator.js';

/** The shapes that this tool cannot carry, by the reason. */
const LIMITS = {
  'it takes text for an element': ['attribute with text', 'text-only root class', 'wrapped lists'],
  'it gives an attribute no namespace': ['prefixed attributes'],
  "it spells an enum's values as Java constants": ['attributes only', 'scalars'],
  'it has no model for the root': [
    'text-only root string',
    'root list',
    'empty root list',
    'root list of scalars',
    'generic envelope',
  ],
  'it writes no class for a union': [
    'union by element name',
    'unions by xsi:type and by a discriminator',
    'union as the root',
    'mixed content',
    'a discriminator that the element name carries',
  ],
  'JAXB cannot bind its collection': ['list of lists', 'maps'],
  'it ignores the extension': [
    'flattened class',
    'open content',
    'words for booleans and forms of dates',
    'time zones, flags, separators and instructions',
  ],
};

it('carries every shape there and back, but for the limits of the tool', async () => {
  // It names a root after its class, whatever the route says.
  const api = await serveEveryShape({});
  const document = api.document();
  const client = await generateClient(document);
  const results = await client.run(
    api.shapes.map(({ path }) => ({
      type: client.typesOf(document.paths[path].get).reply,
      from: api.url + path,
      to: api.url + path,
    })),
  );
  const lost = api.shapes.filter(
    ({ expected, received }, at) =>
      results[at].status !== 200 || !isDeepStrictEqual(received, expected),
  );
  expect(lost.map(({ name }) => name).sort()).toEqual(Object.values(LIMITS).flat().sort());
}, 300_000);

describe('the sample', () => {
  let api, document, client;
  beforeAll(async () => {
    api = await launchSample();
    document = (await api.get('/docs-json')).json();
    client = await generateClient(document);
  }, 300_000);

  const xmlOf = ({ content }) =>
    Object.entries<any>(content).find(([type]) => type.endsWith('xml'))[1];
  const codecOf = (holder) =>
    createXmlCodec(xmlOf(holder).schema, { schemas: document.components.schemas });

  const exampleOf = (holder) => {
    const { example, examples } = xmlOf(holder);
    return example ?? Object.values<any>(examples)[0].value;
  };

  it.each([
    ['/products/1', 'text beside an attribute', /49\.50/],
    ['/feed.rss', 'an enum', / version="2\.0"/],
    [
      '/feed.atom',
      'xml:lang, and the children of classes that state no namespace',
      / xml:lang="en"|(?<=<(author|entry)>)[^]*?(?=<\/\1>)/g,
    ],
  ])('has %s read, but for %s', async (path, _, lost) => {
    const { get } = document.paths[path.replace('1', '{id}')];
    const [{ xml }] = await client.run([{ type: client.typesOf(get).reply, from: api.url + path }]);
    const sent = await api.get(path, { accept: 'application/xml, */*;q=0.5' });
    expect(content(xml)).toEqual(content(sent.text.replace(lost, '')));
  });

  it('takes a shipping notice, whose classes were imported', async () => {
    const { post } = document.paths['/shipping-notices'];
    const file = join(scratch({ 'notice.xml': exampleOf(post.requestBody) }), 'notice.xml');
    const [{ status, reply }] = await client.run([
      {
        type: client.typesOf(post).body,
        from: pathToFileURL(file).href,
        to: `${api.url}/shipping-notices`,
      },
    ]);
    expect(status, reply).toBe(201);
  });

  it('takes an order in its namespace', async () => {
    const { post } = document.paths['/orders'];
    const example = exampleOf(post.requestBody);
    const from = pathToFileURL(join(scratch({ 'order.xml': example }), 'order.xml')).href;
    const [{ status, reply }] = await client.run([
      { type: client.typesOf(post).body, from, to: `${api.url}/orders` },
    ]);
    expect(status, reply).toBe(201);
    const direct = await api.post('/orders', example, XML);
    const [placed, expected] = [reply, direct.text].map((xml) =>
      codecOf(post.responses[201]).read(xml),
    );
    expect(placed).toEqual({ ...(expected as object), id: expect.any(Number) });
  });
});
