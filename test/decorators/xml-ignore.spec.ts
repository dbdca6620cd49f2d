import { ApiProperty } from '@nestjs/swagger';
import * as fc from 'fast-check';
import { createXmlCodec, XmlAttribute, XmlIgnore, XmlRoot } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { buildShape } from '../../src/shape/build.js';
import { findLookalikes } from '../../src/shape/ambiguous-unions.js';
import { SEEDED } from '../support/arbitraries.js';
import { xsdErrors } from '../support/xml.js';

@XmlRoot('user', { wrapLists: true })
class User {
  @ApiProperty() name: string;
  @XmlIgnore() @ApiProperty({ type: [String] }) links: string[];
}
const users = createXmlCodec(User, { declaration: false });

it('keeps the property out of the XML, the example and the XSD', () => {
  expect(users.write({ name: 'a', links: ['x'] })).toBe('<user><name>a</name></user>');
  expect(users.example() + JSON.stringify(users.xsd())).not.toContain('links');
});

it.each([
  '<user links="x"><name>a</name></user>',
  '<user><name>a</name><links>x</links></user>',
  '<user><name>a</name><entry key="links">x</entry></user>',
])('does not fill it from %s', (xml) => {
  expect(users.read(xml)).toEqual({ name: 'a' });
});

it('refuses another XML decorator beside it', () => {
  class Both {
    @XmlIgnore() @XmlAttribute() id: string;
  }
  expect(() => createXmlCodec(Both)).toThrow('Both.id: it cannot be both');
});

const member = (name, values) => ({
  type: 'object',
  xml: { name },
  required: ['event', 'id'],
  properties: { event: { enum: values, xml: { 'x-ignore': true } }, id: { type: 'integer' } },
});
const unionOf = (...oneOf) => ({ oneOf, discriminator: { propertyName: 'event' } }) as any;

it('carries a discriminator of any type in the root name', async () => {
  const tags = fc.uniqueArray(fc.oneof(fc.string(), fc.nat(), fc.boolean()), {
    minLength: 2,
    maxLength: 4,
    selector: String,
  });
  await fc.assert(
    fc.property(tags, fc.nat(), fc.constantFrom('3.0.0', '3.1.0', '3.2.0'), (all, id, openapi) => {
      const codec = createXmlCodec(unionOf(...all.map((tag, at) => member(`m${at}`, [tag]))), {
        openapi,
        declaration: false,
      });
      const at = id % all.length;
      const xml = codec.write({ event: all[at], id });
      expect(xml).toBe(`<m${at}><id>${id}</id></m${at}>`);
      expect(codec.read(xml)).toEqual({ event: all[at], id });
      expect(xsdErrors(codec.xsd(), codec.example())).toEqual([]);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

it('lets only the name give the value, and writes no value that has no name', () => {
  const codec = createXmlCodec(unionOf(member('opened', ['o']), member('closed', ['c'])));
  expect(codec.read('<opened><event>c</event><id>1</id></opened>')).toEqual({ event: 'o', id: 1 });
  expect(() => codec.write({ event: 'x', id: 1 })).toThrow(/event.*must be one of "o", "c"/);
});

it.each([
  [member('a', ['y']), 'two members are <a>'],
  [member('b', ['x']), 'two members have "x"'],
  [member('b', ['y', 'z']), '<b> must stand for one value'],
])('refuses members that names cannot tell apart', (second, message) => {
  expect(() => createXmlCodec(unionOf(member('a', ['x']), second))).toThrow(message);
});

it('leaves no lookalike members to warn of', () => {
  const union = unionOf(member('opened', ['o']), member('closed', ['c']));
  const pairs = (schema) => findLookalikes(buildShape(schema).root, 'the root', new Set());
  expect(pairs({ oneOf: union.oneOf })).toHaveLength(1);
  expect(pairs(union)).toEqual([]);
});
