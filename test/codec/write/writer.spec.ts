import { createXmlCodec, XmlWriteError } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { content, wellFormed } from '../../support/xml.js';

const XSI = ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const string = { type: 'string' };
const attribute = { type: 'string', xml: { attribute: true } };
const codecOf = (properties, more = {}, options = {}) =>
  createXmlCodec(
    { type: 'object', properties, ...more },
    { root: 'r', declaration: false, ...options },
  );
const write = (properties, value, more?, options?) =>
  wellFormed(codecOf(properties, more, options).write(value));

describe('values', () => {
  it.each([
    [
      'a list without annotation repeats',
      { type: 'array', items: string },
      ['x', 'y'],
      '<r><a>x</a><a>y</a></r>',
    ],
    ['null is left out', string, null, '<r/>'],
    [
      'null is nil if nullable',
      { ...string, nullable: true },
      null,
      `<r${XSI}><a xsi:nil="true"/></r>`,
    ],
    [
      'null is nil in a list',
      { type: 'array', items: string },
      [null, undefined],
      `<r${XSI}><a xsi:nil="true"/><a xsi:nil="true"/></r>`,
    ],
    ['a null attribute is left out', { ...attribute, nullable: true }, null, '<r/>'],
    ['a Date is its JSON', string, new Date(0), '<r><a>1970-01-01T00:00:00.000Z</a></r>'],
    [
      'format: date is the day',
      { ...string, format: 'date' },
      new Date(0),
      '<r><a>1970-01-01</a></r>',
    ],
    ['an invalid Date is null', string, new Date(NaN), '<r/>'],
    ['toJSON gets its key', string, { toJSON: (key) => key }, '<r><a>a</a></r>'],
    ['NaN is null', { type: 'number' }, NaN, '<r/>'],
    ['Infinity is null', { type: 'number', xml: { attribute: true } }, -Infinity, '<r/>'],
    ['-0 is 0', { type: 'number' }, -0, '<r><a>0</a></r>'],
    ['a function is left out', string, () => 1, '<r/>'],
    ['a boxed value is its value', { type: 'number' }, Object(1), '<r><a>1</a></r>'],
    [
      'a bigint is its digits',
      { type: 'integer' },
      10n ** 20n + 1n,
      '<r><a>100000000000000000001</a></r>',
    ],
    ['a Buffer is base64', { ...string, format: 'byte' }, Buffer.from('hi'), '<r><a>aGk=</a></r>'],
    ['text keeps CR', string, 'a\r\n\t<&>"', '<r><a>a&#13;\n\t&lt;&amp;&gt;"</a></r>'],
    [
      'an attribute keeps CR, LF and tab',
      attribute,
      '\r\n\t<"',
      '<r a="&#13;&#10;&#9;&lt;&quot;"/>',
    ],
    [
      'characters that XML cannot hold are replaced',
      string,
      '\0\uFFFF\uD800😀',
      '<r><a>\uFFFD\uFFFD\uFFFD😀</a></r>',
    ],
    [
      'fraction digits never round',
      { type: 'number', xml: { 'x-fractionDigits': 2 } },
      1e-7,
      '<r><a>0.0000001</a></r>',
    ],
  ])('%s', (_, schema, a, xml) => {
    expect(write({ a: schema }, { a })).toBe(xml);
  });

  it('writes undeclared properties last, unless the schema is closed', () => {
    const value = { z: { y: [1, 2] }, '1st': 'x', 'a:b': 'y', a: 'a' };
    expect(write({ a: string }, value)).toBe(
      '<r><a>a</a><z><y>1</y><y>2</y></z><entry key="1st">x</entry><entry key="a:b">y</entry></r>',
    );
    expect(write({ a: string }, value, { additionalProperties: false })).toBe('<r><a>a</a></r>');
  });

  it('writes only what JSON would see of an object', () => {
    const value = Object.create(
      { a: 'inherited' },
      { b: { value: 'hidden', enumerable: false }, c: { get: () => 'got', enumerable: true } },
    );
    expect(write({ a: string, b: string, c: string }, value)).toBe('<r><c>got</c></r>');
  });

  it('keeps a long text whole across its pieces and buffers', () => {
    const a = `x${'😀"é<'.repeat(300_000)}`;
    expect(content(write({ a: string }, { a })).children[0].children).toEqual([a]);
  });
});

describe('failures', () => {
  const failure = (run) => {
    try {
      return run();
    } catch (error) {
      return error instanceof XmlWriteError ? [error.path, error.message] : error;
    }
  };

  it('names the path of a value that cannot take its shape', () => {
    const properties = {
      list: { type: 'array', items: { type: 'object', properties: { a: attribute } } },
    };
    expect(failure(() => write(properties, { list: [{}, { a: {} }] }))).toEqual([
      'r.list[1].a',
      expect.stringContaining('an object'),
    ]);
    expect(failure(() => write(properties, { list: 'text' }))).toEqual([
      'r.list',
      expect.stringContaining('a list'),
    ]);
  });

  it('names the path of a cycle, and allows the same object twice', () => {
    const loop: any = { b: [] };
    loop.b.push(loop);
    expect(failure(() => write({}, { a: loop }))).toEqual([
      'r.a.b[0]',
      expect.stringContaining('contains itself'),
    ]);
    const shared = { n: 1 };
    expect(write({}, { a: shared, b: shared })).toBe('<r><a><n>1</n></a><b><n>1</n></b></r>');
  });

  it('throws for an invalid character if asked to', () => {
    expect(
      failure(() => write({ a: string }, { a: '\v' }, {}, { invalidCharacters: 'throw' })),
    ).toEqual(['r.a', expect.stringContaining('U+000B')]);
  });

  it.each(['<a>', '</raw><raw>', '</_><_>', '<x:a/>', '<!DOCTYPE a><a/>', '&nbsp;'])(
    'refuses the open content %s',
    (raw) => {
      expect(failure(() => write({ raw: { ...string, xml: { 'x-raw': true } } }, { raw }))[0]).toBe(
        'r.raw',
      );
    },
  );
});

it('stays well-formed where fragments or attributes would clash', () => {
  const fragments = {
    type: 'array',
    items: { ...string, xml: { 'x-raw': true, 'x-nodeType': 'text' } },
  };
  expect(write({ fragments }, { fragments: [']]', '>'] })).toBe('<r>]]&gt;</r>');
  expect(() => codecOf({ 'a b': { type: 'object', properties: { key: attribute } } })).toThrow(
    'has an attribute "key"',
  );
  expect(() =>
    codecOf({ 'xsi:schemaLocation': attribute }, { xml: { 'x-schemaLocation': 'a b' } }),
  ).toThrow('already gives');
});

describe('the reused buffer', () => {
  const codec = codecOf({ a: string, b: string });

  it('is not shared with a result', () => {
    const first = codec.encode({ a: 'first' });
    codec.encode({ a: 'other' });
    expect(String(first)).toBe('<r><a>first</a></r>');
  });

  it('keeps nothing of a write that threw', () => {
    const error = new Error('mine');
    expect(() =>
      codec.write({
        a: 'secret',
        b: {
          toJSON() {
            throw error;
          },
        },
      }),
    ).toThrow(error);
    expect(codec.write({})).toBe('<r/>');
  });

  it('survives a toJSON that writes XML', () => {
    expect(codec.write({ a: 'x', b: { toJSON: () => codec.write({ a: 'y' }) } })).toBe(
      '<r><a>x</a><b>&lt;r&gt;&lt;a&gt;y&lt;/a&gt;&lt;/r&gt;</b></r>',
    );
  });
});
