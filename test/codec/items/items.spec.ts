import { once } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { Logger } from '@nestjs/common';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { drain, inChunks } from '../../support/items.js';
import { object, string } from '../../support/mixed-codec.js';
import { LAMP, LAMP_XML, Product } from '../../support/product.js';

const products = createXmlCodec([Product], { root: 'products' });
const list = (items, name, more = {}) => ({
  type: 'array',
  items: { ...items, xml: { name } },
  ...more,
});
const rooted = (properties) => ({ ...object(properties), xml: { name: 'r' } });
const SHELVES = rooted({
  title: string,
  shelves: list(object({ name: string, books: list({ type: 'integer' }, 'b') }), 's'),
  total: { type: 'integer' },
});
const shelves = createXmlCodec(SHELVES);

/** A list with no end, which counts the items that have been pulled. */
function endless() {
  const state = { pulled: 0, isClosed: false };
  async function* chunks() {
    try {
      yield Buffer.from('<products>');
      for (;;) yield (state.pulled++, Buffer.from(LAMP_XML));
    } finally {
      state.isClosed = true;
    }
  }
  return { state, source: chunks() };
}

describe('sources', () => {
  const xml = `<products><product id="1"><name>é💡</name></product></products>`;
  it.each([
    ['a string', () => xml],
    ['bytes', () => new TextEncoder().encode(xml)],
    ['a Readable', () => Readable.from(inChunks(xml, [1e3]))],
    ['text cut inside a character', () => Readable.from(xml.split(''))],
    ['a web stream', () => new Response(xml).body],
    ['a Response', () => new Response(xml)],
  ])('takes %s', async (_, source: any) => {
    expect(await drain(products.items(source()))).toEqual({
      items: [{ id: 1, name: 'é💡' }],
      document: [],
    });
  });

  it.each([
    [42, 'but got a number'],
    [Promise.resolve(xml), 'a promise. Await it first'],
  ])('refuses %s', (source: any, message) => {
    expect(() => products.items(source)).toThrow(message);
  });

  it("reads a reply in its header's charset, and throws if the connection is cut", async () => {
    const server = createServer((_request, response) => {
      response.setHeader('Content-Type', 'text/xml; charset=ISO-8859-1');
      response.write(Buffer.from('<products><product id="1"><name>é</name></product>', 'latin1'));
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const response = await fetch(`http://127.0.0.1:${(server.address() as any).port}`);
    const items = products.items(response)[Symbol.asyncIterator]();
    expect((await items.next()).value).toEqual({ id: 1, name: 'é' });
    server.closeAllConnections();
    await expect(items.next()).rejects.toThrow('terminated');
  });

  it('pulls no more than the loop takes, and releases the source when the loop is left', async () => {
    const { state, source } = endless();
    const items = products.items(source);
    let count = 0;
    for await (const item of items) {
      expect([item, state.pulled]).toEqual([LAMP, ++count]);
      if (count === 3) break;
    }
    expect(state.isClosed).toBe(true);
    expect((await drain(items)).error.message).toContain('only once');
  });

  it('releases the source after an error', async () => {
    const source = new Readable({ read() {} });
    source.push('{"json":"which holds no tag, and does not end"}'.repeat(30));
    expect((await drain(products.items(source))).error.code).toBe('not-well-formed');
    expect(source.destroyed).toBe(true);
  });

  it('lets timers run while the source is always ready', async () => {
    const { state, source } = endless();
    let hasRun = false;
    setTimeout(() => (hasRun = true));
    for await (const item of products.items(source))
      if (hasRun || !item || state.pulled > 1e6) break;
    expect(hasRun).toBe(true);
  });
});

describe('document', () => {
  it('holds what has been read outside the list, with the current parent last', async () => {
    const items = shelves.items(
      '<r><title>T</title><s><name>A</name><b>1</b><b>2</b></s><s><b>3</b><name>B</name></s><total>3</total></r>',
      'shelves.books',
    );
    const seen: unknown[] = [structuredClone(items.document)];
    const document = () => items.document as any;
    for await (const book of items)
      seen.push([book, document().shelves.length, document().shelves.at(-1).name]);
    expect(seen).toEqual([{}, [1, 1, 'A'], [2, 1, 'A'], [3, 2, undefined]]);
    expect(items.document).toEqual({
      title: 'T',
      shelves: ['A', 'B'].map((name) => ({ name, books: [] })),
      total: 3,
    });
  });

  it('counts items and parents in the path of an error', async () => {
    const xml = '<r><s><b>1</b></s>\n<s><b>2</b><b>3</b>\n<b>x</b></s></r>';
    const { items, error } = await drain(shelves.items(inChunks(xml, [1]), 'shelves.books'));
    expect([items, error.path, error.line]).toEqual([[1, 2, 3], '/r/s[2]/b[3]', 3]);
  });

  it('warns of a dropped node', async () => {
    const warn = vi.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    await drain(
      createXmlCodec(SHELVES).items('<r><s><b>1</b><b a="1">2</b></s></r>', 'shelves.books'),
    );
    expect(warn.mock.calls).toEqual([[expect.stringContaining('(/r/s[1]/b[2]/@a)')]]);
  });

  it('gives each alternative of a repeated choice, as read does', async () => {
    const side = (schema) => ({ ...schema, xml: { 'x-choice': 'one' } });
    const choice = object({ n: side({ type: 'integer' }), s: side(string) });
    const codec = createXmlCodec<any>(
      rooted({ all: { type: 'array', items: { ...choice, xml: { 'x-nodeType': 'none' } } } }),
    );
    const xml = '<r><n>1</n><s>a</s><s>b</s><n/><n>2</n></r>';
    const { items } = await drain(codec.items(inChunks(xml, [3]), 'all'));
    expect(items).toStrictEqual([{ n: 1 }, { s: 'a' }, { s: 'b' }, {}, { n: 2 }]);
    expect(items).toStrictEqual(codec.read(xml).all);
  });

  it('gives the members of a union, and open content with the namespaces of its ancestors', async () => {
    const member = (name) => ({ ...object({ [name]: string }), xml: { name } });
    const codec = createXmlCodec(
      rooted({
        pets: { type: 'array', items: { oneOf: [member('cat'), member('dog')] } },
        raw: list({ ...string }, 'raw', {
          items: { ...string, xml: { name: 'raw', 'x-raw': true } },
        }),
      }),
    );
    const xml =
      '<r xmlns:a="urn:a"><dog><dog>1</dog></dog><raw><a:b/></raw><cat><cat>2</cat></cat></r>';
    expect((await drain(codec.items(xml, 'pets'))).items).toEqual([{ dog: '1' }, { cat: '2' }]);
    expect((await drain(codec.items(xml, 'raw'))).items).toEqual(['<a:b xmlns:a="urn:a"/>']);
  });
});

describe.each([[[1]], [[7]], [[1e6]]])('limits, in chunks of %j', (sizes) => {
  const read = (inside, limits) =>
    drain(
      createXmlCodec(SHELVES, { limits }).items(
        inChunks(`<r>${inside}</r>`, sizes),
        'shelves.books',
      ),
    );
  const book = (size) => `<b>${'1'.padEnd(size - 7)}</b>`;

  it('lets any number of items be as large as bodySize', async () => {
    const { items, error } = await read(
      `<s>${`${book(40)} <!-- c --> `.repeat(9)}${book(41)}</s>`,
      { bodySize: 40 },
    );
    expect([items.length, error.code, error.message]).toEqual([
      9,
      'too-large',
      'An item is larger than the limit of 40 bytes (/r/s[1], line 1, column 475)',
    ]);
  });

  it.each(['<s><b>1</b></s>', '<s/>', '<other>1</other>', 'text<!-- -->te<s><b>1</b></s>'])(
    'adds up %s outside the list',
    async (inside) => {
      const { error } = await read(inside.repeat(20), { bodySize: 40 });
      expect(error.message).toContain('outside the list is larger than the limit of 40 bytes');
    },
  );

  it('does not wait for ever for the next tag', async () => {
    expect((await read(`<s><b>1</b><!--${' '.repeat(99)}`, { bodySize: 40 })).error.code).toBe(
      'too-large',
    );
  });

  it('gives the items within streamSize, and then throws', async () => {
    const inside = `<s>${book(10).repeat(3)}</s>`;
    expect((await read(inside, { streamSize: 44 })).error).toBeUndefined();
    const { items, error } = await read(inside, { streamSize: 30 });
    expect([items, error.message]).toEqual([
      [1, 1],
      'The document is larger than the limit of 30 bytes (line 1, column 31)',
    ]);
  });
});

it.each([
  [
    undefined,
    'the root cannot be streamed, as it is not a list of elements. It has the lists "other", "renamed", "tuple", "flat"',
  ],
  ['title', '"title" cannot be streamed, as it is not a list of elements.'],
  ['lines', '"lines" cannot be streamed, as the root has no property "lines".'],
  ['either.a', '"either.a" cannot be streamed, as "either" is a union.'],
  ['renamed', 'as it has two names in XML'],
  ['tuple', 'as it is a tuple'],
  ['flat', 'as it has items that are not one element each'],
])('refuses the path %s', (path, message) => {
  const codec = createXmlCodec(
    rooted({
      title: string,
      renamed: { type: 'array', items: string, xml: { wrapped: true, 'x-alias': 'other' } },
      either: { oneOf: [object({ a: string }), object({ b: string })] },
      tuple: { type: 'array', prefixItems: [{ ...string, xml: { name: 't' } }], items: false },
      flat: { type: 'array', items: { ...object({ f: string }), xml: { 'x-nodeType': 'none' } } },
    }),
    { openapi: '3.1.0' },
  );
  expect(() => codec.items('<r/>', path)).toThrow(message);
});
