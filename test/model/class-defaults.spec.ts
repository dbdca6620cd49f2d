import { ApiProperty, PartialType, PickType } from '@nestjs/swagger';
import * as fc from 'fast-check';
import { createXmlCodec, XmlAttribute, XmlElement, XmlList, XmlRoot } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { SEEDED } from '../support/arbitraries.js';
import { xsdErrors } from '../support/xml.js';

const write = (type, value) => createXmlCodec(type, { declaration: false }).write(value);
function classOf(options, properties) {
  class Made {}
  for (const [key, type] of Object.entries<any>(properties))
    ApiProperty({ type })(Made.prototype, key);
  XmlRoot('r', options)(Made);
  return Made;
}

it.each([
  ['userID', 'UserID', 'user-id', 'user_id'],
  ['userIDs', 'UserIDs', 'user-ids', 'user_ids'],
  ['rawXMLText', 'RawXMLText', 'raw-xml-text', 'raw_xml_text'],
  ['line2Text', 'Line2Text', 'line2-text', 'line2_text'],
  ['created_at', 'CreatedAt', 'created-at', 'created_at'],
  ['_1st', '_1st', '_1st', '_1st'],
])('spells %s', (key, ...names) => {
  expect(
    ['pascal', 'kebab', 'snake'].map((naming) =>
      write(classOf({ naming }, { [key]: Number }), { [key]: 1 }),
    ),
  ).toEqual(names.map((name) => `<r><${name}>1</${name}></r>`));
});

class Line {
  @ApiProperty() sku: string;
}
@XmlRoot('o', {
  naming: 'pascal',
  wrapLists: true,
  qualifyChildren: true,
  namespace: 'urn:o',
  prefix: 'o',
})
class Order {
  @XmlAttribute('xml:lang') language: string;
  @XmlElement('note', { namespace: '' }) remark: string;
  @ApiProperty({ type: [Line] }) lines: Line[];
  @XmlList({ wrapper: false }) @ApiProperty({ type: [String] }) tags: string[];
}

it('leaves alone what a property says itself', () => {
  expect(write(Order, { language: 'de', remark: 'r', lines: [{ sku: 's' }], tags: ['t'] })).toBe(
    '<o:o xmlns:o="urn:o" xml:lang="de"><note>r</note><o:Lines><o:Line><sku>s</sku></o:Line></o:Lines><o:Tags>t</o:Tags></o:o>',
  );
});

it('reaches subclasses and mapped types, which may overrule it', () => {
  class Patch extends PartialType(PickType(Order, ['lines'])) {}
  @XmlRoot('s', { naming: 'snake', qualifyChildren: false })
  class Sub extends Order {
    @ApiProperty() dueDay: number;
  }
  expect(write(Patch, { lines: [] })).toContain('<o:Lines/>');
  expect(write(Sub, { lines: [], dueDay: 1 })).toContain('<lines/><due_day>1</due_day>');
});

it.each([
  [{ naming: 'camel' }, 'Made: "naming" must be one of'],
  [{ wrapLists: 'yes' }, 'Made: "wrapLists" must be true or false'],
  [{ qualifyChildren: true }, 'Made: "qualifyChildren" needs a namespace'],
  [{ naming: 'kebab' }, 'Made.userID: Made.userId is already the element <user-id>'],
])('refuses %j', (options, message) => {
  expect(() => createXmlCodec(classOf(options, { userId: Number, userID: Number }))).toThrow(
    message,
  );
});

it('refuses an unknown option of an item', () => {
  expect(() => XmlList({ item: { nmae: 'a' } as any })(Line.prototype, 'all')).toThrow(
    /Line\.all: .* no option "nmae"/,
  );
});

it('reads back what it writes, valid against its XSD, under any defaults', async () => {
  const options = fc.record({
    naming: fc.constantFrom(undefined, 'pascal', 'kebab', 'snake'),
    wrapLists: fc.boolean(),
    qualifyChildren: fc.boolean(),
    namespace: fc.constant('urn:a'),
    prefix: fc.constantFrom(undefined, 'a'),
  });
  const line = fc.record({ sku: fc.string() });
  const values = fc.record({
    oneID: fc.nat(),
    mainLine: line,
    allTags: fc.array(fc.string()),
    moreLines: fc.array(line),
  });
  await fc.assert(
    fc.property(options, values, (given, value) => {
      const codec = createXmlCodec(
        classOf(given, { oneID: Number, mainLine: Line, allTags: [String], moreLines: [Line] }),
      );
      expect(codec.read(codec.write(value))).toEqual(value);
      expect(xsdErrors(codec.xsd(), codec.write(value))).toEqual([]);
    }),
    { ...SEEDED, numRuns: 25 },
  );
});
