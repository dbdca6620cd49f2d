import { join } from 'node:path';
import { ApiProperty } from '@nestjs/swagger';
import * as fc from 'fast-check';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { BUILT_IN_TYPES } from '../../../src/import/types/built-in-types.js';
import { importXsd } from '../../../src/import/import-xsd.js';
import { SEEDED } from '../../support/arbitraries.js';
import { cli, load } from '../../support/importer.js';
import { scratch } from '../../support/scratch.js';
import { xsdErrors } from '../../support/xml.js';

const schema = (inside) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:t="urn:t" targetNamespace="urn:t" elementFormDefault="qualified">\n${inside}</xs:schema>`;
const holding = (content, attributes = '') =>
  `<xs:complexType><xs:sequence>${content}</xs:sequence>${attributes}</xs:complexType>`;
const root = (content, attributes = '', keys = '') =>
  `<xs:element name="r">${holding(content, attributes)}${keys}</xs:element>`;
const named = (name, content, attributes = '') =>
  holding(content, attributes).replace('>', ` name="${name}">`);
const element = (name, type = 'xs:int', more = '') =>
  `<xs:element name="${name}" type="${type}" ${more}/>`;
const attribute = (name, type, use = 'required') =>
  `<xs:attribute name="${name}" type="${type}" use="${use}"/>`;
const simple = (name, base, facets) =>
  `<xs:simpleType name="${name}"><xs:restriction base="${base}">${Object.entries(facets)
    .map(([facet, value]) => `<xs:${facet} value="${value}"/>`)
    .join('')}</xs:restriction></xs:simpleType>`;
const key = (kind, name, selector, fields, more = '') =>
  `<xs:${kind} name="${name}" ${more}><xs:selector xpath="${selector}"/>${fields.map((path) => `<xs:field xpath="${path}"/>`).join('')}</xs:${kind}>`;
const times = (count) => `minOccurs="${count}" maxOccurs="unbounded"`;
const choice = (...branches) => `<xs:choice>${branches.join('')}</xs:choice>`;
const OPTIONAL = 'minOccurs="0"';

function imported(inside) {
  const folder = scratch({ 'r.xsd': schema(inside) });
  const { source, notes } = importXsd(join(folder, 'r.xsd'));
  return { R: load(source).R, notes: notes.filter((note) => note.includes('example')) };
}

function validExample(inside) {
  const { R, notes } = imported(inside);
  const example = createXmlCodec(R).example();
  expect([notes, xsdErrors({ 'r.xsd': schema(inside) }, example)], example).toEqual([[], []]);
  return example;
}

describe('the example of an imported root is valid', () => {
  it.each(
    Object.entries({
      'IDs, also in repeated items':
        root(element('a', 't:A', times(3)), attribute('id', 'xs:ID')) +
        named('A', '', attribute('id', 'xs:ID')),
      'IDs with a pattern':
        root(element('a', 't:A', times(30))) +
        named('A', '', attribute('id', 't:Id')) +
        simple('Id', 'xs:ID', { pattern: 'K\\d{3}' }),
      'a required any of each namespace constraint': root(
        ['##any', '##other', '##local', '##targetNamespace', 'urn:a urn:b']
          .map((namespace, at) => {
            const any = `<xs:any namespace="${namespace}" processContents="${at % 2 ? 'lax' : 'skip'}" ${times(2)}/>`;
            return `<xs:element name="e${at}">${holding(any)}</xs:element>`;
          })
          .join(''),
      ),
      'a type with the name of the decorator':
        root(element('a', 't:ApiExtension')) + named('ApiExtension', ''),
      'a notation':
        root('', attribute('a', 't:A')) +
        '<xs:notation name="png" public="image/png"/>' +
        simple('A', 'xs:NOTATION', { enumeration: 't:png' }),
      'a strict any': root(`${element('a')}<xs:any/>`) + element('other', 'xs:date'),
      'nested choices': root(
        choice(
          `<xs:sequence>${choice(element('a'), element('b'))}${element('c')}</xs:sequence>`,
          `<xs:sequence>${element('c')}${element('a')}</xs:sequence>`,
        ),
      ),
      'a repeated choice': root(
        `<xs:choice ${times(3)}>${element('a')}${element('b')}</xs:choice>`,
      ),
      'a first branch that recurses':
        root(element('e', 't:E')) +
        named('E', choice(element('sum', 't:E', times(2)), element('number'))),
      'recursion that only nil ends':
        root(element('e', 't:E')) + named('E', element('next', 't:E', 'nillable="true"')),
      'an abstract type':
        root(element('a', 't:A')) +
        named('A', element('x')).replace('>', ' abstract="true">') +
        `<xs:complexType name="B"><xs:complexContent><xs:extension base="t:A"><xs:sequence>${element('y')}</xs:sequence></xs:extension></xs:complexContent></xs:complexType>`,
      'an abstract element':
        root(`<xs:element ref="t:head" ${times(2)}/>`) +
        element('head', 'xs:decimal', 'abstract="true"') +
        element('member', 'xs:negativeInteger', 'substitutionGroup="t:head"'),
      'minOccurs on groups':
        root(
          `<xs:group ref="t:G" ${times(2)}/><xs:sequence ${OPTIONAL}>${element('c', 'xs:int', times(2))}</xs:sequence>`,
        ) +
        `<xs:group name="G"><xs:sequence>${element('a')}${element('b')}</xs:sequence></xs:group>`,
      'fixed values': root(
        element('a', 'xs:decimal', 'fixed="1.50"') +
          element('b', 'xs:NMTOKENS', 'fixed="x y"') +
          element('c', 'xs:string', 'fixed="`${1}` \\ &lt;\'"'),
        '<xs:attribute name="d" type="xs:date" fixed="2001-02-03"/>',
      ),
      'a key with an optional field, and references to it':
        root(
          element('ref', 't:Ref', times(2)) + element('a', 't:A', times(3)),
          '',
          key('key', 'k', 't:a', ['@code', 't:n']) +
            key('keyref', 'kr', './/t:ref', ['@to', '@n'], 'refer="t:k"') +
            key('unique', 'u', 't:ref', ['@to']),
        ) +
        named('A', element('n', 'xs:int', OPTIONAL), attribute('code', 't:Code', 'optional')) +
        named('Ref', '', attribute('to', 'xs:string') + attribute('n', 'xs:int')) +
        simple('Code', 'xs:string', { pattern: '[A-Z]{3}' }),
      'unique values': root(element('a', 'xs:date', times(4)), '', key('unique', 'u', '*', ['.'])),
      'an optional reference with no key': root(
        element('a', 'xs:int', OPTIONAL),
        attribute('to', 'xs:IDREF', 'optional'),
        key('key', 'k', 't:none', ['.']) + key('keyref', 'kr', 't:a', ['.'], 'refer="t:k"'),
      ),
      'a list and a union':
        root(element('a', 't:Three') + element('b', 't:Either')) +
        '<xs:simpleType name="List"><xs:list itemType="xs:gYear"/></xs:simpleType><xs:simpleType name="Union"><xs:union memberTypes="xs:date xs:int"/></xs:simpleType>' +
        simple('Three', 't:List', { length: 3 }) +
        simple('Either', 't:Union', { pattern: '\\d{4}' }),
      'patterns in several steps':
        root(element('a', 't:C')) +
        simple('A', 'xs:string', { pattern: '[A-Z\\d]{4}' }) +
        simple('B', 't:A', { pattern: '\\d.*' }) +
        simple('C', 't:B', { pattern: '.*[X-Z]' }),
    }),
  )('with %s', (_, inside) => void validExample(inside));

  // libxml2 does not check that a reference finds its ID.
  it('with references to an ID that is optional', () => {
    const example = validExample(
      root(
        element('a', 't:A', OPTIONAL),
        attribute('to', 'xs:IDREF') + attribute('all', 'xs:IDREFS'),
      ) +
        named('A', '', attribute('id', 't:Id', 'optional')) +
        simple('Id', 'xs:ID', { pattern: 'K\\d' }),
    );
    expect(example).toMatch(/to="(K\d)" all="\1"[^]*<a id="\1"/);
  });

  it('with xml:space and xml:lang', () => {
    const { R } = imported(
      '<xs:import namespace="http://www.w3.org/XML/1998/namespace"/>' +
        root('', '<xs:attribute ref="xml:space"/><xs:attribute ref="xml:lang"/>'),
    );
    expect(createXmlCodec(R).example()).toContain('xml:space="default" xml:lang="en"');
  });

  // The rest need a DTD, an ID or an enumeration, or are XSD 1.1.
  const ALONE = /^(?!ENTIT|IDREF|NOTATION|dateTimeStamp|.+Duration)/;
  it.each([...BUILT_IN_TYPES.keys()].filter((name) => ALONE.test(name)))('with xs:%s', (name) => {
    validExample(root(element('a', `xs:${name}`), attribute('b', `xs:${name}`)));
  });

  it.each([
    ['date', { minExclusive: '2040-01-01', maxExclusive: '2040-01-03' }],
    ['date', { maxInclusive: '1999-12-31' }],
    ['dateTime', { minInclusive: '2001-01-01T00:00:00', maxInclusive: '2002-01-01T00:00:00' }],
    ['dateTime', { pattern: '.{19}' }],
    ['time', { minExclusive: '22:00:00' }],
    ['gYear', { maxExclusive: '2000' }],
    ['gYearMonth', { minExclusive: '2050-12' }],
    ['duration', { minExclusive: 'P1Y' }],
    ['duration', { maxExclusive: 'PT5M' }],
    ['base64Binary', { length: 32 }],
    ['hexBinary', { minLength: 20 }],
    ['decimal', { totalDigits: 3, fractionDigits: 2, minExclusive: 0, maxExclusive: 0.1 }],
    ['decimal', { pattern: '\\d{2}\\.\\d{2}', minInclusive: 50 }],
    ['long', { minExclusive: '9223372036854775805' }],
    ['double', { maxExclusive: '-1E3' }],
    ['int', { pattern: '\\d{3}', minInclusive: 500 }],
    ['anyURI', { maxLength: 5 }],
    ['NCName', { minLength: 12 }],
    ['language', { length: 5 }],
    ['QName', { enumeration: 't:a' }],
  ])('with xs:%s and %j', (base, facets) => {
    validExample(root(element('a', 't:A')) + simple('A', `xs:${base}`, facets));
  });

  it('with any content model', async () => {
    const occurs = fc
      .constantFrom([1, 1], [1, 1], [0, 1], [0, 'unbounded'], [1, 'unbounded'], [2, 2])
      .map(([min, max]) => `minOccurs="${min}" maxOccurs="${max}"`);
    const term = fc.tuple(fc.nat(25), occurs).map(([at, range]) => {
      const type = ['xs:int', 't:Item', 'xs:date'][at % 3];
      return at < 2
        ? `<xs:any namespace="urn:${at}" processContents="lax" ${range}/>`
        : element(`e${at}`, type, range);
    });
    const particle = (depth) => {
      if (depth === 0) return term;
      const children = fc.array(particle(depth - 1), { minLength: 1, maxLength: 3 });
      const group = fc
        .tuple(fc.constantFrom('sequence', 'choice'), children, occurs)
        .map(([kind, parts, range]) => `<xs:${kind} ${range}>${parts.join('')}</xs:${kind}>`);
      return fc.oneof(term, group, group);
    };
    const isDeterministic = (inside) => {
      try {
        return Array.isArray(xsdErrors({ 'r.xsd': schema(inside) }, '<r/>'));
      } catch {
        return false;
      }
    };
    const item = named('Item', element('next', 't:Item', OPTIONAL), attribute('id', 'xs:ID'));
    const schemas = particle(3).map((model) => root(model) + item);
    await fc.assert(
      fc.property(schemas.filter(isDeterministic), (inside) => void validExample(inside)),
      { ...SEEDED, numRuns: SEEDED.numRuns / 2 },
    );
  });
});

it('shows optional content as far as the example stays short', () => {
  const names = Array.from({ length: 14 }, (_, at) => `T${at}`);
  const all = names.map((name) => element(name, `t:${name}`, OPTIONAL)).join('');
  const example = validExample(root(all) + names.map((name) => named(name, all)).join(''));
  expect(example.match(/<T\d+/g)).toHaveLength(14);
});

it('makes a new example for a subclass that needs more', () => {
  class More extends imported(root(element('a'))).R {
    @ApiProperty() extra!: string;
  }
  expect(createXmlCodec(More, { root: { name: 'r', namespace: 'urn:t' } }).example()).toContain(
    '<extra>',
  );
});

it.each([
  [root('\n<xs:any namespace="##other"/>'), 'xs:any needs an element'],
  [root(`\n${element('a', 'xs:ENTITY')}`), 'no value was found that the type of "a" allows'],
  [root(`\n${element('a', 'xs:IDREF')}`), '"a" has nothing to refer to'],
  [root(element('a', 't:A')) + named('A', `\n${element('b', 't:A')}`), '"b" must contain itself'],
  [
    root('\n<xs:element ref="t:a"/>') + element('a', 'xs:int', 'abstract="true"'),
    'nothing stands for the abstract "a"',
  ],
  [
    root(`\n${element('a', 'xs:boolean', times(3))}`, '', key('unique', 'u', '*', ['.'])),
    'too few different values were found for "a"',
  ],
  [`<xs:complexType name="A" abstract="true"/>\n${element('r', 't:A')}`, 'its type is abstract'],
])('says where and why a root has no valid example: %#', (inside, reason) => {
  expect(imported(inside).notes).toEqual([
    expect.stringContaining(`r.xsd:3: R has no valid example: ${reason}`),
  ]);
});

describe('an element that would be empty', () => {
  // So many that no second level of optional content fits.
  const many = (type) =>
    root(Array.from({ length: 45 }, (_, at) => element(`e${at}`, type, OPTIONAL)).join(''));
  const extensible = element('extension', 't:A', times(0));
  const optional = (name, type = 'xs:int') => element(name, type, OPTIONAL);
  const [id, value] = ['id', 'value'].map((name) => attribute(name, 'xs:int', 'optional'));

  it.each([
    ['its value attribute', named('A', extensible, id + value), '<e44 value="1"/>'],
    [
      'a child before an id',
      named('A', extensible + optional('use'), id),
      '<e44><use>1</use></e44>',
    ],
    [
      'a value that is two levels down',
      named('A', optional('none', 't:None') + optional('b', 't:B')) +
        named('None', '') +
        named('B', optional('a', 't:A'), id + value),
      '<e44><b value="1"/></e44>',
    ],
    [
      'all of an optional sequence',
      named('A', `<xs:sequence ${OPTIONAL}>${element('x')}${element('y')}</xs:sequence>`),
      '<e44><x>1</x><y>1</y></e44>',
    ],
    [
      'one side of a choice',
      named('A', choice(optional('x'), element('y'))),
      '<e44><x>1</x></e44>',
    ],
    [
      'nothing if it has no value',
      named('A', optional('a', 't:A') + optional('b', 't:B')) + named('B', ''),
      '<e44/>',
    ],
  ])('shows %s', (_, types, expected) => {
    expect(validExample(many('t:A') + types).replace(/>\s+</g, '><')).toContain(expected);
  });
});

it('has the command warn of an example that libxml2 refuses', () => {
  const blocked =
    root(element('a', 't:A')) +
    '<xs:complexType name="A" abstract="true" block="extension"/><xs:complexType name="B"><xs:complexContent><xs:extension base="t:A"/></xs:complexContent></xs:complexType>';
  expect(cli('import', join(scratch({ 'r.xsd': schema(blocked) }), 'r.xsd'))).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/r\.xsd:2: the example of R is not valid\. .*blocked/),
  });
});
