import * as fc from 'fast-check';
import { createXmlCodec, XmlReadError, XmlWriteError } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { Writer } from '../../src/codec/write/writer.js';
import { buildShape } from '../../src/shape/build.js';
import { schemaWithValue, SEEDED } from '../support/arbitraries.js';
import { wellFormed } from '../support/xml.js';

const ref = (name) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties, rest = {}) => ({ type: 'object', properties, ...rest });
const a = { xml: { name: 'a' } };
const schemas = {
  Untyped: object({}, a),
  Typed: object({ a: ref('Typed') }, a),
  Map: { type: 'object', additionalProperties: ref('Map'), ...a },
  Union: object({ a: { oneOf: [ref('Union'), object({ b: { type: 'integer' } }, a)] } }, a),
  Open: object({ a: { type: 'string', xml: { 'x-raw': true } } }, a),
};
const verbatim = (name, value) =>
  new Writer(buildShape(ref(name), { schemas } as any), { invalidCharacters: 'throw' }).write(
    value,
    true,
  );
const nested = (depth, open = '{"a":', close = '}') =>
  JSON.parse(`${open.repeat(depth)}{}${close.repeat(depth)}`);

describe('a JSON body written for a validator', () => {
  // First, as compiled code takes less stack.
  it('may be nested 900 deep', () => {
    expect(verbatim('Untyped', nested(900))).toContain(`${'<a>'.repeat(900)}<a/></a>`);
  });

  it.each([
    ['a long key', { ['k'.repeat(128)]: Array(49_000).fill(0) }],
    ['a key that must be escaped', { ['"'.repeat(60)]: Array(49_000).fill(0) }],
    ['many short lists', { a: Array(400).fill({ ['k'.repeat(160)]: Array(100).fill(0) }) }],
  ])('does not grow without bound by %s', (_, value) => {
    expect(() => verbatim('Untyped', value)).toThrow(/more than 8 times the size of its JSON/);
  });

  it.each([
    ['small, with long names', { ['k'.repeat(100)]: Array(4000).fill(0) }],
    ['large, with short ones', { line: Array(400_000).fill(0) }],
  ])('is written whole if it is %s', (_, value) => {
    const [[key, items]] = Object.entries(value);
    const xml = wellFormed(Buffer.from(verbatim('Untyped', value)));
    expect(String(xml).split(`<${key}>0</${key}>`).length - 1).toBe(items.length);
  });

  it.each(Object.keys(schemas))('is refused as %s when nested very deep', (name) => {
    for (const value of [nested(2900), nested(50_000), { a: nested(50_000, '[', ']') }])
      expect(() => verbatim(name, value)).toThrow(XmlWriteError);
  });

  it('is refused when the stack ends before the depth limit', () => {
    const value = nested(1000);
    // Recurses to the end of the stack, and writes once it is 2,000 calls back from there.
    let height = 0;
    const descend = () => {
      try {
        descend();
      } catch (error) {
        if (++height === 2000) verbatim('Untyped', value);
        throw error;
      }
    };
    expect(descend).toThrow(/Cannot write a as XML: the value is nested too deep/);
  });
});

describe('an XML body within the limits', () => {
  it.each(Object.keys(schemas))('is read as %s at the greatest depth', (name) => {
    const codec = createXmlCodec(ref(name), { schemas, limits: { depth: 1000 } });
    const xml = `${'<a xmlns:p="urn:p">'.repeat(1000)}${'</a>'.repeat(1000)}`;
    expect(codec.read(xml)).toHaveProperty('a');
    expect(() => codec.read(`<a>${xml}</a>`)).toThrow(XmlReadError);
  });

  it('gives a value or an XmlReadError, however its nodes are mixed up', async () => {
    const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
    const edit = fc.tuple(fc.nat(), fc.nat(), fc.nat());
    await fc.assert(
      fc.property(schemaWithValue, fc.array(edit, { minLength: 1 }), ({ schema, value }, edits) => {
        const codec = createXmlCodec(schema, { declaration: false });
        const original = codec.write(value);
        const names = [...original.matchAll(/[< ]([\w:.-]+)[ =/>]/g)].map(([, name]) => name);
        names.push('__proto__', 'length', 'constructor', 'entry', 'key', 'item');
        const leaves = original.match(/<[^/>][^>]*(\/>|>[^<]*<\/[^>]*>)/g) ?? [];
        let xml = original.replace(/^<([^ />]+)([^>]*)\/>$/, '<$1$2></$1>');
        for (const [where, what, which] of edits) {
          const name = names[which % names.length];
          const additions = [
            `>${leaves[which % leaves.length]}`,
            `><${name}/><${name}>1</${name}>`,
            `><${name} ${XSI} i:nil="true"/>`,
            `><entry key="${name}"><${name}/></entry>`,
            `>${name}`,
            ` ${name}="1">`,
            ` ${XSI} i:nil="true">`,
            ` ${XSI} i:type="${name}">`,
          ];
          const ends = [...xml.matchAll(/(?<![/\]])>(?!$)/g)];
          const { index } = ends[where % ends.length];
          const next =
            xml.slice(0, index) + additions[what % additions.length] + xml.slice(index + 1);
          try {
            codec.read(next);
            xml = next;
          } catch (error) {
            expect(error, next).toBeInstanceOf(XmlReadError);
          }
        }
      }),
      SEEDED,
    );
  });
});
