import { join } from 'node:path';
import { expect, it } from 'vitest';
import { importXsd } from '../../../src/import/import-xsd.js';
import { scratch } from '../../support/scratch.js';

const schema = (inside, namespace = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${namespace && `targetNamespace="${namespace}"`}>${inside}</xs:schema>`;
const elements = (...names) =>
  names.map((name) => `<xs:element name="${name}" type="xs:int"/>`).join('');

function sourceOf(files) {
  const folder = scratch(files);
  return importXsd(Object.keys(files).map((name) => join(folder, name))).source;
}

/** The one-line JSDoc of each class that has one. */
const classDocs = (source) =>
  Object.fromEntries(
    [...source.matchAll(/^\/\*\* (.*) \*\/\n(?:(?!export).*\n)*export class (\w+)/gm)].map(
      ([, doc, name]) => [name, doc],
    ),
  );

it('says in JSDoc, and not in OpenAPI, which elements a group holds', () => {
  const source = sourceOf({
    'a.xsd': schema(`<xs:complexType name="T"><xs:choice maxOccurs="unbounded">
      ${elements('a', 'b')}<xs:sequence>${elements('c', 'd')}</xs:sequence></xs:choice></xs:complexType>
      <xs:complexType name="M" mixed="true"><xs:sequence>${elements('e')}<xs:any/></xs:sequence></xs:complexType>`),
  });
  const start = 'A group with no element of its own. It holds';
  expect(classDocs(source)).toEqual({
    TAGroup: `${start} \`<a>\`, \`<b>\` or (\`<c>\` and \`<d>\`).`,
    TAGroupCAndD: `${start} \`<c>\` and \`<d>\`.`,
    MContent: `${start} text, \`<e>\` or any element.`,
  });
  expect(source).toContain('  /** Each item holds `<a>`, `<b>` or (`<c>` and `<d>`). */\n');
  expect(source).toContain('  /** Holds `<c>` and `<d>`. */\n');
  expect(source).not.toContain('description');
});

it('gives the namespace of a class that was numbered', () => {
  const namespaces = ['urn:a', 'urn:b', 'urn:c*/', ''];
  const files = namespaces.map((uri, at) => [
    `${at}.xsd`,
    schema(elements('create', `v${at}`), uri),
  ]);
  expect(classDocs(sourceOf(Object.fromEntries(files)))).toEqual({
    Create2: 'From the namespace `urn:c*\\/`.',
    Create3: 'From no namespace.',
  });
});

it.each([
  ['Adds a host', 'Adds a host.'],
  ['Adds a host.', 'Adds a host.'],
  ['Is it new?', 'Is it new?'],
])('keeps the documentation %j apart from the namespace', (text, sentence) => {
  const create = `<xs:element name="create" type="xs:int"><xs:annotation>
    <xs:documentation>${text}</xs:documentation></xs:annotation></xs:element>`;
  const files = [...'abc'].map((name) => [`${name}.xsd`, schema(create, `urn:${name}`)]);
  expect(classDocs(sourceOf(Object.fromEntries(files)))).toMatchObject({
    Create: text,
    Create2: `${sentence} From the namespace \`urn:c\`.`,
  });
});

it("gives the element's namespace for a numbered class from samples", () => {
  const items = ['a', 'b', 'c'].map((name) => `<item xmlns="urn:${name}" ${name}="1"/>`);
  expect(classDocs(sourceOf({ 'a.xml': `<r xmlns="urn:r">${items.join('')}</r>` }))).toEqual({
    RItem2: 'From the namespace `urn:c`.',
  });
});
