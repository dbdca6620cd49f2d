import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';

const string = { type: 'string' };
const object = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
const map = (values) => ({ type: 'object', additionalProperties: values });
const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const codec = createXmlCodec({
  ...object({
    Lines: { type: 'array', items: object({ Sku: string }) },
    Tags: { type: 'array', xml: { wrapped: true }, items: { ...string, xml: { name: 'string' } } },
    counts: map({ type: 'integer' }),
    specs: map({ type: 'integer', xml: { name: 'spec', 'x-key': 'name' } }),
    places: map(object({ zip: string })),
    address: object({ zip: string, link: string }),
    person: object({ name: string, age: { type: 'integer' } }, { required: ['name'] }),
    fee: object({ amount: { type: 'number', xml: { 'x-nodeType': 'text' } } }),
    tier: { ...string, enum: ['gold', ' padded '] },
    level: { ...string, enum: ['low'], xml: { attribute: true } },
    small: { type: 'integer', format: 'int32' },
    long: { type: 'integer', format: 'int64' },
    flag: { type: 'boolean' },
    note: string,
    anything: {},
    sizes: object({ 'x l': string }),
  }),
  xml: { name: 'r' },
});
const read = (inside) => codec.read(`<r xmlns:a="urn:a">${inside}</r>`);

describe('content is never read as empty', () => {
  it.each([
    [
      '<Lines><Line><Sku>a</Sku></Line></Lines>',
      /<Lines> as a wrapper around <Line>.*\/r\/Lines\[1\]/,
    ],
    ['<Lines><Line Sku="a"/><Line Sku="b"/></Lines>', /no wrapper is declared/],
    [
      '<Tags><a:string>x</a:string></Tags>',
      /<string> in the namespace "urn:a" where.*no namespace/,
    ],
    ['<Tags><string>x</string><a:string>y</a:string></Tags>', /"urn:a"/],
    [
      '<Tags><a:item>x</a:item></Tags>',
      /<item> in the namespace "urn:a" where the element <string>/,
    ],
    ['<counts><a:x>1</a:x></counts>', /<x> in the namespace "urn:a".*\/r\/counts\/a:x/],
    ['<specs><a:spec name="x">1</a:spec></specs>', /"urn:a"/],
    ['<address><a:zip>1</a:zip></address>', /<zip> in the namespace "urn:a"/],
    ['<person><age>1</age><a:name>x</a:name></person>', /<name> in the namespace "urn:a"/],
    ['<note><a:p>x</a:p></note>', /"urn:a" where a string was expected/],
    ['<fee><a:p>1</a:p></fee>', /"urn:a" where a number was expected/],
    ['<anything><a:p>1</a:p></anything>', /"urn:a"/],
    [`<note ${XSI} i:nil="true"><a:p/></note>`, /"urn:a" where nothing was expected/],
    ['<sizes><entry>1</entry></sizes>', /where the element <entry> with the key "x l" was/],
    ['<note value="x"/>', /attribute "value" where a string was expected/],
  ])('%s', (inside, message) => {
    expect(() => read(inside)).toThrow(message);
  });

  it.each([
    [
      '<Lines><Sku>a</Sku><old><Sku>b</Sku></old></Lines>',
      { Lines: [{ Sku: 'a', old: { Sku: 'b' } }] },
    ],
    ['<Tags><string>x</string><a:meta/></Tags>', { Tags: ['x'] }],
    ['<address><zip>1</zip><a:link href="x"/></address>', { address: { zip: '1' } }],
    ['<address><a:extension/></address>', { address: {} }],
    ['<note type="string"/>', { note: '' }],
  ])('but extensions still pass: %s', (inside, value) => {
    expect(read(inside)).toStrictEqual(value);
  });
});

describe("a map's entries have its type, however they are written", () => {
  it('converts them', () => {
    expect(read('<counts a="1"><b>2</b></counts><specs><x>3</x></specs>')).toStrictEqual({
      counts: { a: 1, b: 2 },
      specs: { x: 3 },
    });
  });

  it.each([
    ['<counts a="abc"/>', /Expected an integer, but found "abc" \(\/r\/counts\/@a/],
    ['<specs><x>abc</x></specs>', /Expected an integer/],
    ['<places home="abc"/>', /cannot be an entry/],
    ['<counts a="1"><a>2</a></counts>', /only once/],
  ])('refuses %s', (inside, message) => {
    expect(() => read(inside)).toThrow(message);
  });
});

describe('scalars', () => {
  it.each([
    ['<tier/>', {}],
    ['<tier>\n  gold\n</tier>', { tier: 'gold' }],
    ['<tier> padded </tier>', { tier: ' padded ' }],
    ['<tier> tin </tier>', { tier: ' tin ' }],
    ['<flag>True</flag>', { flag: true }],
    ['<flag>FALSE</flag>', { flag: false }],
    ['<long>9007199254740993</long>', { long: 9007199254740993n }],
    ['<small>-0</small><fee>-.5</fee>', { small: 0, fee: { amount: -0.5 } }],
  ])('reads %j', (inside, value) => {
    expect(read(inside)).toStrictEqual(value);
  });

  it('reads an attribute of an enumeration likewise', () => {
    expect([codec.read('<r level=""/>'), codec.read('<r level=" low "/>')]).toStrictEqual([
      {},
      { level: 'low' },
    ]);
  });

  it('gives an int32 no bigint', () => {
    expect(() => read('<small>9007199254740993</small>')).toThrow(/too many digits/);
  });
});

describe('the prolog', () => {
  it.each([
    '<!DOCTYPE r SYSTEM "r.dtd">',
    '<!DOCTYPE r PUBLIC "-//A//DTD r//EN" \'http://partner.invalid/r.dtd\' >',
    '<!DOCTYPE r SYSTEM "r.dtd"[]>',
    '<!DOCTYPE r>',
    '<?xml version="1.0" encoding="utf-16"?>',
    '<?xml version="1.0" encoding="UTF-16"?>',
  ])('may be %s', (prolog) => {
    expect(codec.read(Buffer.from(`${prolog}<r><note>é</note></r>`))).toEqual({ note: 'é' });
  });

  it.each([
    ['<!DOCTYPE r [<!ENTITY a "b">]><r/>', /internal subset/],
    ['<!DOCTYPE r SYSTEM "r.dtd"><r><note>&a;</note></r>', /undefined entity &a;/],
    ['<r><!DOCTYPE r></r>', /not well-formed/],
    ['<?xml version="1.0" encoding="UTF-16BE"?><r/>', /is not "UTF-16BE"/],
  ])('may not be %s', (xml, message) => {
    expect(() => codec.read(Buffer.from(xml))).toThrow(message);
  });
});

describe('a union of many members with one name', () => {
  const union = (member, rest = {}) =>
    createXmlCodec({
      type: 'array',
      xml: { name: 'r', wrapped: true },
      items: {
        oneOf: Array.from({ length: 200 }, (_, at) => ({ ...member(at), xml: { name: 'e' } })),
        ...rest,
      },
    });
  const size = (at) => ({ type: at % 2 ? 'string' : 'integer' });
  const tagged = (at) => object({ size: size(at), kind: { ...string, enum: [`k${at}`] } });

  it.each([
    ['its discriminator', union(tagged, { discriminator: { propertyName: 'kind' } })],
    ['a constant', union(tagged)],
  ])('goes by %s', (_, codec) => {
    const items = [199, 0, 198, 199].map((at) => ({ size: at % 2 ? '1' : 1, kind: `k${at}` }));
    expect(codec.read(codec.write(items))).toStrictEqual(items);
  });

  it('goes by its properties', () => {
    const codec = union((at) => object({ [`p${at}`]: size(at) }, { required: [`p${at}`] }));
    expect(codec.read('<r><e><p199>1</p199></e><e><p198>1</p198></e></r>')).toStrictEqual([
      { p199: '1' },
      { p198: 1 },
    ]);
  });
});
