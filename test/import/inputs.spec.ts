import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { importXsd } from '../../src/import/import-xsd.js';
import { XsdValidator } from '../../src/xsd/validator.js';
import { cli } from '../support/importer.js';
import { scratch } from '../support/scratch.js';

const schema = (namespace, inside) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:c="urn:c"${namespace && ` targetNamespace="${namespace}"`}>\n${inside}</xs:schema>`;
const code = (length) =>
  `<xs:simpleType name="Code"><xs:restriction base="xs:string"><xs:maxLength value="${length}"/></xs:restriction></xs:simpleType>`;
const codes = (length = 2) => schema('urn:c', code(length));
const main = (location?) =>
  schema(
    'urn:m',
    `<xs:import namespace="urn:c"${location ? ` schemaLocation="${location}"` : ''}/><xs:element name="order" type="c:Code"/>`,
  );
const catalog = (inside) =>
  `<!DOCTYPE catalog PUBLIC "-//OASIS//DTD XML Catalogs V1.1//EN" "catalog.dtd">\n<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${inside}</catalog>`;
const element = (name) => `<xs:element name="${name}" type="xs:int"/>`;
const URL = 'https://partner.invalid/v1/codes.xsd';

function run(files, given = ['main.xsd'], catalogs: string[] = []) {
  const folder = scratch(files);
  const inFolder = (name) => join(folder, name);
  return importXsd(given.map(inFolder), { catalogs: catalogs.map(inFolder) });
}

/** Both the command and a route must arrive at the codes of two letters. */
async function expectFound(files) {
  expect(run(files).source).toContain('maxLength: 2');
  const validator = await XsdValidator.load(join(scratch(files), 'main.xsd'));
  const check = (text) => validator.validate(`<order xmlns="urn:m">${text}</order>`).length;
  expect([check('ab'), check('abc')]).toEqual([0, 1]);
  validator.dispose();
}

describe('several schemas', () => {
  it('gives roots for the namespace of each, whatever the files are called', () => {
    const files = { a: schema('urn:a', element('one')), 'b.xml': schema('', element('two')) };
    expect(run(files, ['a', 'b.xml', 'a']).roots).toEqual(['One', 'Two']);
  });

  it('takes a part that is given with its whole as a part', () => {
    const files = {
      'part.xsd': schema('', element('two')),
      'main.xsd': schema('urn:a', `<xs:include schemaLocation="part.xsd"/>${element('one')}`),
    };
    expect(run(files, ['part.xsd', 'main.xsd']).roots).toEqual(['Two', 'One']);
  });

  it('takes a component twice only if it means the same', () => {
    const first = schema('urn:a', element('one'));
    const respelled = first.replaceAll('xs:', 's:').replace(':xs', ':s');
    expect(run({ a: first, b: respelled }, ['a', 'b']).roots).toEqual(['One']);
    expect(() => run({ a: first, b: first.replace('xs:int', 'xs:date') }, ['a', 'b'])).toThrow(
      /b:2: the element "one" is also defined, differently, at .*a:2\./,
    );
  });

  it('warns of two definitions that one schema reaches', () => {
    const includes = '<xs:include schemaLocation="a"/><xs:include schemaLocation="b"/>';
    const files = {
      a: codes(2),
      b: codes(3),
      'main.xsd': schema('urn:c', includes + element('e')),
    };
    expect(run(files).notes).toEqual([expect.stringMatching(/b:2: .*differently, at .*a:2/)]);
  });

  it("keeps a file's name inside its comment", () => {
    const name = 'a\nthrow 1;\u2028.xsd';
    expect(run({ [name]: schema('', element('a')) }, [name]).source).toContain(
      'a_throw_1__.xsd.\n',
    );
  });
});

describe('a file that is not where the schema says', () => {
  it.each([
    [URL, 'deep/er/codes.xsd'],
    [URL, 'renamed.xsd'],
    ['../schemas/Codes.XSD', 'codes.xsd'],
    ['sub\\my%20codes (1).xsd', 'sub/my codes (1).xsd'],
    ['https://partner.invalid/service?xsd=1', 'service_xsd=1.xsd'],
    [undefined, 'base/any.xsd'],
  ])('finds %s at %s', (location, path) =>
    expectFound({
      'main.xsd': main(location),
      [path]: codes(),
      'other/codes.xsd': schema('urn:other', code(9)),
      'node_modules/codes.xsd': codes(9),
      'broken.xsd': '<',
      'catalog.xml': '<catalog><book>',
    }),
  );

  it('takes the whole of a namespace, and not its part', () =>
    expectFound({
      'main.xsd': main(),
      'a-part.xsd': codes(),
      'whole.xsd': schema('urn:c', '<xs:include schemaLocation="https://p.invalid/a-part.xsd"/>'),
    }));

  it.each([URL, undefined])('does not choose between files that differ, for %s', (location) => {
    const files = {
      'main.xsd': main(location),
      'v1/codes.xsd': codes(2),
      'v2/codes.xsd': codes(3),
    };
    expect(() => run(files)).toThrow(/main\.xsd:2: .*differ: .*v1.codes\.xsd, .*v2.codes\.xsd/);
    expect(run(files, ['main.xsd', 'v2/codes.xsd']).source).toContain('maxLength: 3');
    expect(run({ ...files, 'v2/codes.xsd': codes(2) }).source).toContain('maxLength: 2');
  });

  it('names the URL and where to save it, though another part of the namespace is there', () => {
    expect(() => run({ 'main.xsd': main(URL), 'rest.xsd': schema('urn:c', element('x')) })).toThrow(
      /main\.xsd:2: "https:\/\/partner\.invalid\/v1\/codes\.xsd" .*Save a copy as build.scratch-\w+.codes\.xsd,/,
    );
  });
});

describe('a catalog', () => {
  const files = { 'main.xsd': main(URL), 'good one/codes.xsd': codes(), 'codes.xsd': codes(9) };
  const uri = 'uri="good one/codes.xsd"';

  it.each([
    `<system systemId="${URL}" ${uri}/>`,
    `<rewriteURI uriStartString="https://" rewritePrefix="no/"/><uri name="${URL}" ${uri}/>`,
    `<uri name="urn:c" ${uri}/>`,
    `<public publicId="urn:c" ${uri}/>`,
    '<rewriteURI uriStartString="https://" rewritePrefix="no/"/><rewriteSystem systemIdStartString="https://partner.invalid/v1/" rewritePrefix="good%20one/"/>',
    `<systemSuffix systemIdSuffix="/codes.xsd" ${uri}/>`,
    `<group xml:base="good one/"><uriSuffix uriSuffix="v1/codes.xsd" uri="codes.xsd"/></group>`,
    '<nextCatalog catalog="catalog.xml"/><nextCatalog catalog="gone.xml"/><nextCatalog catalog="good one/next.xml"/>',
    '<delegateURI uriStartString="https://partner" catalog="good one/next.xml"/>',
  ])('beside the schema is followed: %s', (entries) =>
    expectFound({
      ...files,
      'catalog.xml': catalog(entries),
      'good one/next.xml': catalog(`<uri name="${URL}" uri="codes.xsd"/>`),
    }),
  );

  it('that is named comes before the local file and the catalog beside it', () => {
    const all = {
      ...files,
      'main.xsd': main('codes.xsd'),
      'catalog.xml': catalog('<uri name="urn:c" uri="codes.xsd"/>'),
      'empty.xml': catalog(''),
      'mine.xml': catalog(`<uriSuffix uriSuffix="codes.xsd" ${uri}/>`),
    };
    expect(run(all, ['main.xsd'], ['empty.xml', 'mine.xml']).source).toContain('maxLength: 2');
  });

  it.each([
    [catalog('<uri name="a"/>'), /c\.xml:2: <uri> needs the attribute uri/],
    [catalog('<uri'), /c\.xml:2: .*not well-formed/],
    ['<catalog/>', /c\.xml:1: <catalog> is not a <catalog> in the namespace/],
    [catalog(`<uri name="${URL}" uri="gone.xsd"/>`), /c\.xml:2 maps .*gone\.xsd, which is missing/],
    [
      catalog(`<uri name="${URL}" uri="https://b.invalid/"/>`),
      /c\.xml:2 maps .*nothing is fetched/,
    ],
  ])('that is broken says where: %s', (text, message) => {
    expect(() => run({ ...files, 'c.xml': text }, ['main.xsd'], ['c.xml'])).toThrow(message);
  });
});

it.each([
  [['main.xsd', 'sample.xml'], 2, /Name either schemas or samples/],
  [['main.xsd', 'broken.xsd'], 1, /broken\.xsd:2: /],
  [['main.xsd', '--catalog', 'gone.xml'], 1, /cannot read .*gone\.xml/],
])('the command writes nothing for %j', (args, status, message) => {
  const folder = scratch({
    'main.xsd': schema('', element('a')),
    'broken.xsd': schema('', '<a>'),
    'sample.xml': '<a/>',
  });
  const out = join(folder, 'out.ts');
  const paths = args.map((each) => (each.startsWith('-') ? each : join(folder, each)));
  expect(cli('import', ...paths, '--out', out)).toMatchObject({
    status,
    stderr: expect.stringMatching(message),
  });
  expect(existsSync(out)).toBe(false);
});
