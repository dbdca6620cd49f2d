// C# classes that xsd.exe makes from all.xsd, against running apps.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, XmlAttribute, XmlElement, XmlRoot } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { serve, XML } from '../support/app.js';
import { launchSample } from '../support/sample-app.js';
import { scratch } from '../support/scratch.js';
import { content } from '../support/xml.js';
import { downloadXsdSet, serveEveryShape, SAMPLE_PATHS } from './every-shape.js';
import { compileCSharp, here, tool } from './tools.js';

const xsd = tool('xsd', 'mono-devel');

/** Gives a function that runs the jobs of XsdClient.cs with the classes of the app's all.xsd. */
async function generateClient(api) {
  const { folder, files } = await downloadXsdSet(api);
  // xsd.exe follows no import, so it is given every file.
  const output = await xsd([...files.map((file) => basename(file)), '/classes'], folder);
  // Its exit code is 0 even when it fails.
  expect(output).toMatch(/^Written file/);
  const classes = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.cs')),
  );
  const client = await compileCSharp([here('XsdClient.cs'), classes]);
  const run = async (jobs: string[][]) => {
    const lines = (await client(...jobs.map((urls) => urls.join('\n')))).trim().split('\n');
    return lines.map((line) => {
      const [type, text] = line.split(' ');
      return { type, text: Buffer.from(text, 'base64').toString() };
    });
  };
  return { run, source: readFileSync(classes, 'utf8') };
}

/** .NET writes no fraction of zero in a time, and a blank before the end of an empty tag. */
function respelled(value) {
  if (typeof value === 'string') return value.replace(/\.000Z$/, 'Z').replaceAll('"/>', '" />');
  if (Array.isArray(value)) return value.map(respelled);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, respelled(each)]));
}

it('reads every shape and posts it back, but for the limits of xsd.exe', async () => {
  const api = await serveEveryShape();
  const { run } = await generateClient(api);
  const results = await run(api.shapes.map(({ path }) => [api.url + path, api.url + path]));
  const changed = api.shapes.flatMap(({ name, expected, received }, at) => {
    if (results[at].type === 'failed') return [[name, results[at].text]];
    return isDeepStrictEqual(respelled(received), respelled(expected)) ? [] : [[name, received]];
  });
  expect(Object.fromEntries(changed)).toEqual({
    'text-only root string': 'no class for the root notice',
    'mixed content': { parts: [{ stressed: 'good' }, 'very  read'] },
  });
  // The class of a root that several routes share would take any content.
  expect(results.map(({ type }) => type)).not.toContain('AnyContent');
});

it('makes typed members, and keeps them and text among open content', async () => {
  const LEVEL = { enum: ['low', 'very high'], enumName: 'Level' };
  class Box {
    @ApiProperty({ type: [String] }) labels: string[];
  }
  @XmlRoot('row')
  class Row {
    @XmlAttribute({ list: true }) @ApiProperty({ ...LEVEL, isArray: true }) seen: string[];
    @ApiProperty(LEVEL) level: string;
    @ApiProperty({ type: 'integer', format: 'int64' }) id: bigint;
    @ApiProperty({ type: 'integer', format: 'int32', minimum: 1 }) count: number;
    @ApiProperty({ format: 'qname' }) code: string;
    @ApiProperty({ type: [Box] }) boxes: Box[];
    @XmlElement({ raw: true }) extra: string;
  }
  const row = {
    seen: ['low', 'low'],
    level: 'very high',
    id: 2n ** 63n - 1n,
    count: 3,
    code: '{urn:t}t:a',
    boxes: [{ labels: ['a', 'b'] }, { labels: [] }],
    extra: 'one <b>two</b> three <i>four</i>',
  };
  let received;

  @Controller()
  class Rows {
    @Get() @ApiXmlResponse({ type: Row }) read() {
      return row;
    }
    @Post() @ApiXmlBody({ type: Row }) @ApiXmlResponse({ type: Row }) add(@Body() body: object) {
      return (received = body);
    }
  }
  const api = await serve('express', { controllers: [Rows], xml: { xsd: { path: '/schemas' } } });
  const { run, source } = await generateClient(api);
  for (const member of ['Level level', 'long id', 'int count', 'System.Xml.XmlQualifiedName code'])
    expect(source).toContain(`public ${member} {`);
  expect(await run([[api.url, api.url]])).toMatchObject([{ type: 'RowType' }]);
  // The prefix of a qualified name is the writer's choice.
  expect(received).toEqual({ ...row, code: expect.stringMatching(/^\{urn:t\}\w+:a$/) });
});

it("reads the sample's replies, and posts an order", async () => {
  const api = await launchSample();
  const { run } = await generateClient(api);
  const order =
    '<order xmlns="urn:example:orders"><customer>a@example.com</customer><lines><line product="1" quantity="2"/></lines><note>Crème &amp; ribbon</note></order>';
  const [placed, ...replies] = await run([
    [join(scratch({ 'order.xml': order }), 'order.xml'), `${api.url}/orders`],
    ...SAMPLE_PATHS.map((path) => [api.url + path]),
  ]);
  expect(replies.map(({ type }) => type)).toEqual([
    'productsType',
    'ProductType',
    'errorType',
    'AtomFeedType',
    'RssType',
    'urlsetType',
  ]);
  for (const [at, path] of SAMPLE_PATHS.entries()) {
    const { text } = await api.get(path, { accept: 'application/xml, */*;q=0.1' });
    expect(content(replies[at].text), path).toEqual(respelled(content(text)));
  }
  const direct = await api.post('/orders', order, XML);
  expect(direct.status).toBe(201);
  expect(content(placed.text).children).toEqual(content(direct.text).children);
});
