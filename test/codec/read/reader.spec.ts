import { createXmlCodec, XmlReadError } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';

const string = { type: 'string' };
const order = createXmlCodec({
  type: 'object',
  xml: { name: 'order', namespace: 'urn:o' },
  required: ['qty', 'line'],
  properties: {
    id: { type: 'integer', xml: { attribute: true } },
    zip: string,
    qty: { type: 'number' },
    weight: { type: 'number' },
    count: { type: 'integer' },
    paid: { type: 'boolean' },
    day: { ...string, format: 'date' },
    note: { ...string, xml: { name: 'remark' } },
    line: { type: 'array', items: string },
    tags: { type: 'array', xml: { wrapped: true }, items: { ...string, xml: { name: 'tag' } } },
  },
});
const wrap = (inside, attributes = '') => `<order xmlns="urn:o"${attributes}>${inside}</order>`;

describe('right results', () => {
  it.each([
    ['<line>a</line>', { line: ['a'] }],
    ['<tags/>', { tags: [] }],
    ['<tags>\n </tags>', { tags: [] }],
    ['<line>a</line><zip>1</zip><line>b</line>', { line: ['a', 'b'], zip: '1' }],
    ['<zip>00501</zip>', { zip: '00501' }],
    ['<zip> a\n</zip>', { zip: ' a\n' }],
    ['<zip>a\r\nb\rc</zip>', { zip: 'a\nb\nc' }],
    ['<zip/>', { zip: '' }],
    [
      '<qty>\n +1.50 </qty><paid> true </paid><day> 2031-04-05 </day>',
      { qty: 1.5, paid: true, day: '2031-04-05' },
    ],
    ['<paid>1</paid>', { paid: true }],
    ['<paid>0</paid>', { paid: false }],
    ['<weight/><paid> </paid>', {}],
    ['<count>9007199254740993</count>', { count: 9007199254740993n }],
    ['<paid>TRUE</paid>', { paid: true }],
    ['<zip>&amp;lt;&#x1F600;</zip>', { zip: '&lt;😀' }],
    ['<zip>a<![CDATA[<b>]]><!-- no -->c<?pi no?>d</zip>', { zip: 'a<b>cd' }],
    ['<qty>1<!-- -->2</qty>', { qty: 12 }],
    ['<x:zip xmlns:x="urn:o">1</x:zip>', { zip: '1' }],
    ['<zip xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="1"/>', { zip: null }],
    ['<extra a="1"><b>2</b><b>3</b></extra>', { extra: { a: '1', b: ['2', '3'] } }],
    ['<x:zip xmlns:x="urn:foreign"><qty>1</qty></x:zip>', {}],
    ['<remark>real</remark><note>other</note>', { note: 'real' }],
    ['<entry key="note">other</entry>', {}],
  ])('%j', (inside, value) => {
    expect(order.read(wrap(inside))).toStrictEqual({ line: [], ...value });
  });

  it('takes any prefix, and blank lines before the declaration', () => {
    expect(
      order.read(
        '\n\n<?xml version="1.0"?><p:order xmlns:p="urn:o" id="1"><p:qty>2</p:qty></p:order>',
      ),
    ).toEqual({ id: 1, qty: 2, line: [] });
  });

  it('changes no prototype', () => {
    const inside =
      '<__proto__><polluted>1</polluted></__proto__><constructor><prototype><polluted>1</polluted></prototype></constructor>';
    const value: any = order.read(wrap(inside, ' toString="x"'));
    expect(JSON.stringify(value)).toBe(
      '{"toString":"x","__proto__":{"polluted":"1"},"constructor":{"prototype":{"polluted":"1"}},"line":[]}',
    );
    expect([value.polluted, ({} as any).polluted]).toEqual([undefined, undefined]);
  });
});

describe('refusals', () => {
  it.each([
    [wrap('<qty/>'), /Expected a number, but it is empty/, '/order/qty'],
    ...['12,5', '0x10', '1 2', 'NaN', 'Infinity', '1e999', '１２', '\u00A01'].map((text) => [
      wrap(`<qty>${text}</qty>`),
      /Expected a number/,
      '/order/qty',
    ]),
    ...['9007199254740993e0', '9007199254740990.6'].map((text) => [
      wrap(`<count>${text}</count>`),
      /Expected an integer/,
      '/order/count',
    ]),
    [wrap('<line>a</line><line xmlns="">b</line>'), /no namespace.*urn:o/, '/order/line'],
    [
      wrap('<m xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"><a/></m>'),
      /must be empty/,
      '/order/m',
    ],
    [wrap('', ` xmlns:p="${'u'.repeat(1025)}"`), /longer than 1024/, ''],
    [wrap('<count>1.5</count>'), /Expected an integer/, '/order/count'],
    [wrap('<paid>yes</paid>'), /Expected a boolean/, '/order/paid'],
    [wrap('<qty>9007199254740993</qty>'), /Expected a number.*too many digits/, '/order/qty'],
    [wrap('', ' id="x"'), /Expected an integer/, '/order/@id'],
    [wrap('<zip>1</zip><zip>2</zip>'), /only once/, '/order/zip'],
    [wrap('<weight/><weight>2</weight>'), /only once/, '/order/weight'],
    [wrap('<line>a</line><line><b/></line>'), /Expected a string/, '/order/line[2]/b'],
    [wrap('<tags><item>a</item></tags>'), /<tag>.*<item>/, '/order/tags/item'],
    [wrap('stray'), /found the text "stray"/, '/order'],
    [wrap('<Zip>1</Zip>'), /<Zip>.*<zip>/, '/order/Zip'],
    [wrap('<id>1</id>'), /element <id>.*attribute "id"/, '/order/id'],
    [wrap('', ' zip="1"'), /attribute "zip".*element <zip>/, '/order/@zip'],
    [wrap('<zip xmlns="">1</zip>'), /no namespace.*urn:o/, '/order/zip'],
    [wrap('<tag>a</tag>'), /<tag>.*<tags>/, '/order/tag'],
    ['<other xmlns="urn:o"/>', /Wrong root: expected the element <order>/, '/other'],
    ['<order/>', /expected.*urn:o.*no namespace/, '/order'],
    [' \n', /empty/, ''],
    [wrap('') + wrap(''), /not well-formed/, ''],
    [`${wrap('')}junk`, /not well-formed/, ''],
    [wrap('', ' id="1" id="2"'), /not well-formed.*duplicate/, ''],
    [wrap('<zip>&nbsp;</zip>'), /undefined entity &nbsp;/, '/order/zip'],
    [wrap('<zip>R&D</zip>'), /&amp;/, '/order/zip'],
    [wrap('<zip>\u0001</zip>'), /not well-formed/, '/order/zip'],
    [wrap('<x:a/>'), /prefix "x" is not declared/, '/order'],
    [`<!DOCTYPE order [<!ELEMENT order ANY>]>${wrap('')}`, /DOCTYPE/, ''],
    [
      wrap('<a>'.repeat(100) + '</a>'.repeat(100)),
      /too deep/,
      expect.stringMatching(/^\/order\/a/),
    ],
    [
      wrap('', Array.from({ length: 256 }, (_, at) => ` a${at}=""`).join('')),
      /too many attributes/,
      '',
    ],
  ])('%#: %.80s', (xml, message, path) => {
    expect(() => order.read(xml)).toThrow(
      expect.objectContaining({
        name: 'XmlReadError',
        message: expect.stringMatching(message),
        path,
      }),
    );
  });

  it('gives the line and column, for any line ends', () => {
    for (const end of ['\n', '\r\n', '\r']) {
      const read = () => order.read(`${end}${wrap(`${end}  <qty>x</qty>`)}`);
      expect(read).toThrow(XmlReadError);
      expect(read).toThrow(expect.objectContaining({ line: 3, column: 3 }));
    }
  });
});

it('says that an element in a list of strings may be a wrapper too many', () => {
  const tags = { type: 'array', items: { type: 'string' } };
  const codec = createXmlCodec(
    { type: 'object', properties: { tags, note: { type: 'string' } } },
    { root: 'r' },
  );
  expect(() => codec.read('<r><tags><tag>a</tag></tags></r>')).toThrow('Each <tags> is one item');
  expect(() => codec.read('<r><note><b>a</b></note></r>')).toThrow(/<b>\. Escape the markup/);
});
