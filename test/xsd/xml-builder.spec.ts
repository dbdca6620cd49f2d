import { expect, it } from 'vitest';
import { parseTree, textOf } from '../../src/xsd/tree.js';
import { numericXml, xml, xs } from '../../src/xsd/xml-builder.js';

it('indents children, and leaves out attributes that are undefined or false', () => {
  const child = xs('element', { name: '', minOccurs: 0, type: undefined, nillable: false });
  expect(xs('choice', {}, xs('sequence', {}, child))).toEqual([
    '<xs:choice>',
    '  <xs:sequence>',
    '    <xs:element name="" minOccurs="0"/>',
    '  </xs:sequence>',
    '</xs:choice>',
  ]);
});

it.each([
  ['&amp;', xml],
  ['&#38;', numericXml],
])('writes "&" as %s, and any text on one line that reads back the same', (reference, builder) => {
  expect(builder.element('a', {}, '&')).toEqual([`<a>${reference}</a>`]);
  const text = ' <&>"\'\t\r\n]]> ';
  const [line] = builder.element('a', { b: text }, text);
  const tree = parseTree(Buffer.from(line));
  expect(line).not.toContain('\n');
  expect([tree.tag.attributes[0].value, textOf(tree)]).toEqual([text, text]);
});
