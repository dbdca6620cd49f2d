import * as fc from 'fast-check';
import { XmlAttribute, XmlText, XmlWriteError } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { SEEDED } from '../support/arbitraries.js';
import { codecOf, doc } from '../support/codec-of.js';
import { xsdErrors } from '../support/xml.js';

const COMMA = { list: ',' };
const [STRINGS, NUMBERS] = [{ type: [String] }, { type: [Number] }];
const listOf = (items) => ({ type: 'array', items });

describe('a list with a separator', () => {
  it.each<any>([
    [COMMA, STRINGS, ['a', 'b c', '', ' d'], '<r v="a,b c,, d"/>', XmlAttribute],
    [COMMA, STRINGS, [], '<r v=""/>', XmlAttribute],
    [{ list: ', ' }, STRINGS, ['a', 'b,c'], '<r>a, b,c</r>', XmlText],
    [{ list: ' ' }, STRINGS, ['a', 'b'], doc('a b')],
    [{ list: '|' }, NUMBERS, [1.5, -2, 1e21], doc('1.5|-2|1e+21')],
    [{ list: '&' }, listOf({ type: 'integer' }), [1, 2], doc('1&amp;2')],
    [{ list: ';', fractionDigits: 2 }, NUMBERS, [1, 2.5], doc('1.00;2.50')],
    [{ ...COMMA, booleans: ['Y', 'N'] }, { type: [Boolean] }, [true, false], doc('Y,N')],
    [COMMA, listOf({ type: 'string', enum: ['a b', 'c+'] }), ['c+', 'a b'], doc('c+,a b')],
    [
      { ...COMMA, dateFormat: 'dd MM yyyy' },
      listOf({ type: 'string', format: 'date' }),
      ['2031-04-05', '2031-04-06'],
      doc('05 04 2031,06 04 2031'),
    ],
  ])('has %j on %j, with %j, as %s', (options, schema, v, xml, decorator = undefined) => {
    const codec = codecOf(options, schema, decorator);
    expect(codec.write({ v }).split('?>')[1]).toBe(xml);
    expect(codec.read(xml)).toEqual({ v });
    expect(xsdErrors(codec.xsd(), xml)).toEqual([]);
  });

  it.each([',', true])(
    'with %j, has an example where the schema gives one that cannot be written',
    (list) => {
      expect(codecOf({ list }, { ...STRINGS, example: ['a, b'] }).example()).toContain(
        '<v>string</v>',
      );
    },
  );

  it('has an empty example where the usual item holds the separator', () => {
    expect(codecOf({ list: '/' }, listOf({ type: 'string', format: 'uri' })).example()).toContain(
      '<v/>',
    );
  });

  it.each([',', ', '])('with %j, ignores blanks around a number', (list) => {
    const codec = codecOf({ list }, NUMBERS);
    expect(codec.read(doc('\n 1, 2 '))).toEqual({ v: [1, 2] });
    expect(xsdErrors(codec.xsd(), doc('\n 1, 2 '))).toEqual([]);
  });

  it.each(['1,,2', '1,', '1 2', '1;2'])('refuses the numbers %j, as the XSD does', (text) => {
    const codec = codecOf(COMMA, NUMBERS);
    expect(() => codec.read(doc(text))).toThrow('Expected a list separated by ","');
    expect(xsdErrors(codec.xsd(), doc(text))).not.toEqual([]);
  });

  it.each<any>([
    [',', ['a', 'b,c'], 'item 1 has ","'],
    ['||', ['a|', 'b'], 'item 0 has "||"'],
    [',', ['a', null], 'item 1 is null'],
    [',', [''], 'item 0 is blank'],
  ])('with %j, does not write %j', (list, v, message) => {
    const write = () => codecOf({ list }, STRINGS).write({ v });
    expect(write).toThrow(XmlWriteError);
    expect(write).toThrow(message);
  });

  it.each([',', '||', ', ', 'aba'])('with %j, reads back all that it writes', async (list) => {
    const codec = codecOf({ list }, STRINGS, XmlAttribute);
    const item = fc.string({ unit: fc.constantFrom(...',| ab\n'), maxLength: 3 });
    let written = 0;
    await fc.assert(
      fc.property(fc.array(item, { maxLength: 3 }), (v) => {
        let xml;
        try {
          xml = codec.write({ v });
        } catch (error) {
          return error instanceof XmlWriteError;
        }
        written++;
        expect(codec.read(xml)).toEqual({ v });
      }),
      SEEDED,
    );
    expect(written).toBeGreaterThan(SEEDED.numRuns / 3);
  });

  it.each<any>([
    [{ list: '' }, STRINGS],
    [{ list: '\n' }, STRINGS],
    [{ list: '\0' }, STRINGS],
    [{ list: [','] }, STRINGS],
    [{ list: '-' }, listOf({ type: 'string', format: 'uuid' })],
    [COMMA, { type: String }],
    [{ list: '-' }, listOf({ type: 'string', format: 'date' })],
    [{ list: ':', timeZone: 'UTC' }, { type: [Date] }],
    [{ list: '.', fractionDigits: 2 }, NUMBERS],
    [COMMA, listOf({ type: 'string', enum: ['a', 'b,c'] })],
    [COMMA, listOf({ type: 'object', properties: { a: { type: 'string' } } })],
    [{ ...COMMA, dateFormat: 'rfc822' }, { type: [Date] }],
    [{ list: '/', booleans: ['yes', 'n/a'] }, { type: [Boolean] }],
  ])('stops start-up for %j on %j', (options, schema) => {
    expect(() => codecOf(options, schema)).toThrow(/Row\.v.*list/);
  });
});
