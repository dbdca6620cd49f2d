import * as fc from 'fast-check';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { drain, inChunks } from '../../support/items.js';
import { content } from '../../support/xml.js';

const string = { type: 'string' };
const attribute = { ...string, xml: { attribute: true } };
const object = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
const codecOf = (schema, options = {}): any =>
  createXmlCodec(schema, { root: 'r', declaration: false, tolerate: ['entities'], ...options });

const item = object({ a: attribute, t: string });
const codec = codecOf(item);
const documentOf = (text) => `<r a="${text}"><t>${text}</t></r>`;
const listSchema = object({ title: string, i: { type: 'array', items: item } });
const list = codecOf(listSchema);

describe('in a text and in an attribute', () => {
  it.each([
    ['a&nbsp;b', 'a\u00a0b'],
    ['&Eacute;&eacute; é', 'Éé é'],
    ['&CounterClockwiseContourIntegral;&frac12;', '∳½'],
    ['&Afr;', '\u{1d504}'],
    ['&fjlig;&nvlt;&nGt;', 'fj<\u20d2\u226b\u20d2'],
    ['&Tab;&NewLine;', '\t\n'],
    ['&LT;b&GT;&QUOT;', '<b>"'],
    ['&AMP;lt; &amp;nbsp; &#38;copy; &AMP;&num;65;', '&lt; &nbsp; &copy; &#65;'],
    ['&copy&semi; &&fjlig;;', '&copy; &fj;'],
    [']]&GT; &rsqb;]>', ']]> ]]>'],
    ['&&lt;', '&<'],
  ])('reads %s', (sent, text) => {
    expect(codec.read(documentOf(sent))).toEqual({ a: text, t: text });
  });

  it.each(['R&D', '&', '&&', 'a & b; c', '?a=1&copy=2', '&nbsp', '&amp', '&;', '&1;', '?a&#top'])(
    'leaves %s as it is',
    (text) => expect(codec.read(documentOf(text))).toEqual({ a: text, t: text }),
  );

  it.each([
    ...['&bogus;', '&notit;', '&NBSP;', '&ampx;', '&a.b;', '&a:b;', '&é;', '&constructor;'],
    // Version 7.0.1 of the package entities makes characters of these.
    ...['&acy1;', '&alpha1;', '&pm1;', '&Yumlx;'],
    ...['&#0;', '&#xD800;', '&#x110000;', '&#;', '&#xZ;', '&#X41;', '&#160', '&#xA0'],
  ])('refuses %s, and says where', (text) => {
    const refusal = (column) =>
      expect.objectContaining({ code: 'not-well-formed', line: 2, column });
    expect(() => codec.read(`<r>\n<t>&nbsp;& ${text}</t></r>`)).toThrow(refusal(12));
    expect(() => codec.read(`<r\na="&nbsp;& ${text}"/>`)).toThrow(refusal(12));
  });

  it.each([
    ['&bogus;', 'undefined entity &bogus;'],
    ['R&Dé;', 'undefined entity &Dé;'],
    [`&${'a'.repeat(5000)};`, /undefined entity &a{20,100}[^a]/],
    ['&#0;', '&#0; is not a character'],
    ['&#;', '&#; is not a character'],
    ['&#160 a', 'the character reference &#160 must end with ";"'],
  ])('names the fault, and does not blame the "&" (%#)', (text, message) => {
    expect(() => codec.read(documentOf(text))).toThrow(message);
  });

  it.each([1, 3276, 3277, 50_000])('has room for %i entities that grow', (count) => {
    const text = '\u226b\u20d2'.repeat(count);
    expect(codec.read(documentOf('&nGt;'.repeat(count)))).toEqual({ a: text, t: text });
  });

  it.each(['&', '&a', '&#'])('reads a megabyte of %s', (part) => {
    const text = part.repeat(2 ** 20 / part.length);
    expect(codec.read(`<r><t>${text}</t></r>`).t === text).toBe(true);
  });

  it('is refused without the tolerance', () => {
    const strict = codecOf(item, { tolerate: ['case'] });
    expect(() => strict.read(documentOf('&nbsp;'))).toThrow('undefined entity &nbsp;');
    expect(() => strict.read(documentOf('R&D'))).toThrow('must be written as "&amp;"');
  });
});

it('still normalizes the blanks that were sent as they are', () => {
  expect(codec.read(documentOf('&\t&NewLine;\r\n'))).toEqual({ a: '& \n ', t: '&\t\n\n' });
});

it('leaves CDATA sections, comments and instructions alone', () => {
  const xml = '<r><t>&copy;<![CDATA[&copy;&x;&]]><!--> &x; --><?p &x; <!-- ?>&reg;</t></r>';
  expect(codec.read(xml)).toEqual({ t: '©&copy;&x;&®' });
});

it('declares nothing', () => {
  expect(() => codec.read('<!DOCTYPE r [<!ENTITY a "b">]><r/>')).toThrow('internal subset');
  expect(() => codec.read('<!DOCTYPE r SYSTEM "r.dtd"><r>&a;</r>')).toThrow('undefined entity');
});

it('reads a namespace declaration', () => {
  const named = codecOf({ ...item, xml: { namespace: 'urn:é?a&b' } });
  expect(named.read('<r xmlns="urn:&eacute;?a&b" a="1"/>')).toEqual({ a: '1' });
});

it('reports the real fault of a document with entities', async () => {
  const numbers = codecOf(object({ t: string, n: { type: 'integer', maximum: 5 } }));
  const xml = (n) => `<r><t>&nbsp;&</t><n>${n}</n></r>`;
  expect(numbers.read(xml('&plus;1')).n).toBe(1);
  expect(() => numbers.read(xml('x'))).toThrow(/Expected an integer/);
  expect(() => numbers.readFragment(xml(1) + xml('x'))).toThrow(/Expected an integer/);
  await expect(numbers.parse(xml(6))).rejects.toMatchObject({ path: '/r/n', column: 18 });
});

it('reads them in parse and readFragment', async () => {
  const [xml, value] = [documentOf('&copy;&'), { a: '©&', t: '©&' }];
  expect(await codec.parse(inChunks(xml, [1]))).toEqual(value);
  expect(codec.readFragment(xml + xml)).toEqual([value, value]);
});

it('checks them in a node that it skips', () => {
  const xml = (text) => `<r><o:x xmlns:o="urn:o" b="${text}">${text}</o:x><t>1</t></r>`;
  expect(codec.read(xml('&nbsp;&'))).toEqual({ t: '1' });
  expect(() => codec.read(xml('&bogus;'))).toThrow('undefined entity &bogus;');
});

it('keeps open content as well-formed XML', () => {
  const any = { ...string, xml: { 'x-raw': true, 'x-nodeType': 'text' } };
  const open = codecOf(object({ t: string, any }));
  const value = open.read('<r><t>1</t><x a="&">&nbsp;</x><y>&LT;</y></r>');
  expect(value).toEqual({ t: '1', any: '<x a="&amp;">&#160;</x><y>&#60;</y>' });
  expect(content(open.write(value)).children[1].children).toEqual(['\u00a0']);
});

it('looks ahead over them to choose the member of a union', () => {
  const member = (kind, size) =>
    object({ t: string, kind: { ...string, enum: [kind] }, size }, { required: ['kind'] });
  const union = codecOf(
    object({ u: { oneOf: [member('R&D', string), member('é', { type: 'number' })] } }),
  );
  const read = (kind) =>
    union.read(`<r><u><t>&copy;</t><size>1</size><kind>${kind}</kind></u></r>`).u;
  expect(read('R&D')).toEqual({ t: '©', kind: 'R&D', size: '1' });
  expect(read('&eacute;')).toEqual({ t: '©', kind: 'é', size: 1 });
});

it('gives the same items in chunks of any size', async () => {
  const one = '<i a="&nGt;&"><t>&notin; R&D &lt;&not</t></i>';
  const value = { a: '\u226b\u20d2&', t: '∉ R&D <&not' };
  for (let size = 1; size < 160; size++) {
    const read = (rest) =>
      drain(list.items(inChunks(`<r><title>&copy;</title>${one.repeat(4)}${rest}`, [size]), 'i'));
    expect(await read('</r>')).toMatchObject({
      items: Array(4).fill(value),
      document: { title: '©' },
    });
    const { items, error } = await read('\n<i><t>&notit;</t></i></r>');
    expect([items.length, error.line, error.column]).toEqual([4, 2, 7]);
  }
});

it('reads any mixture as libxml2 and xmldom read its strict form', async () => {
  const parts = [
    ['&nbsp;', '&#xA0;'],
    ['&nLt;', '\u226a\u20d2'],
    ['&AMP;', '&amp;'],
    ['&LT;', '&lt;'],
    ['&NewLine;', '&#xA;'],
    ['& ', '&amp; '],
    ['&copy=', '&amp;copy='],
    ...['&lt;', '&#65;', 'nbsp;', 'é', ' ', '\r\n'].map((same) => [same, same]),
  ];
  const sections = ['<![CDATA[&reg;&]]>', '<!--&x;-->', '<?p &?>'].map((same) => [same, same]);
  const runOf = (from) => fc.array(fc.constantFrom(...from));
  await fc.assert(
    fc.property(runOf(parts), runOf([...parts, ...sections]), (a, t) => {
      const [sent, strict] = [0, 1].map((side) => {
        const join = (run) => run.map((part) => part[side]).join('');
        return `<r a="${join(a)}"><t>${join(t)}</t></r>`;
      });
      const { attributes, children } = content(strict);
      expect(codec.read(sent)).toEqual({ a: attributes['{}a'], t: children[0].children.join('') });
    }),
    { seed: 1, numRuns: 300 },
  );
});
