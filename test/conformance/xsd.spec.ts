import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { importSchema } from '../support/importer.js';
import { content, xsdErrors } from '../support/xml.js';
import { DATA, HAS_DATA } from './data.js';

const read = (name) => readFileSync(join(DATA, 'xsd', name), 'utf8');

/** Without the schema hint, which is not data, and in one order where `xs:all` allows any. */
function comparable({ name, attributes, children }, isOrdered) {
  const inner = children.map((child) =>
    typeof child === 'string' ? child : comparable(child, isOrdered),
  );
  const byName = (a, b) => (a.name ?? '').localeCompare(b.name ?? '');
  const kept = Object.entries(attributes).filter(([key]) => !key.endsWith('}schemaLocation'));
  return {
    name,
    attributes: Object.fromEntries(kept),
    children: isOrdered ? inner : inner.sort(byName),
  };
}

describe.skipIf(!HAS_DATA)('real standards', () => {
  it.each([
    ['pain.001.001.03.xsd', 'pain.001.001.03.xml', 'Document', true],
    ['maven-4.0.0.xsd', 'pom.xml', 'Project', false],
    ['sitemap.xsd', 'sitemap.xml', 'Urlset', true],
  ])('%s: import, compile, read and write again', async (xsd, file, root, isOrdered) => {
    const { classes, warnings } = await importSchema(join(DATA, 'xsd', xsd));
    const codec = createXmlCodec(classes[root]);
    const written = codec.write(JSON.parse(JSON.stringify(codec.read(read(file)))));
    const files = { [xsd]: read(xsd) };
    expect([warnings, xsdErrors(files, written)]).toEqual(['', []]);
    expect(comparable(content(written), isOrdered)).toEqual(
      comparable(content(read(file)), isOrdered),
    );
    expect(xsdErrors(files, codec.example())).toEqual([]);
    expect(xsdErrors(codec.xsd(), written)).toEqual([]);
  });
});
