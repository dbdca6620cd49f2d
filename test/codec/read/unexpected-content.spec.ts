import { describe, expect, it } from 'vitest';
import { read } from '../../support/mixed-codec.js';

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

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
