import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createXmlCodec } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { content } from '../support/xml.js';
import { DATA, HAS_DATA } from './data.js';

const all = HAS_DATA
  ? JSON.parse(readFileSync(join(DATA, 'openapi-xml-examples.json'), 'utf8'))
  : [];
// The data of this one contradicts its schema.
const examples = all.filter(({ id }) => id !== '3.2.0-03');

/** The 3.0.4 examples give no data, so it is taken from their XML by the independent parser. */
function dataOf({ schema, xml, fragment, propertyName }) {
  if (!fragment) {
    const { attributes, children } = content(xml);
    return { id: Number(attributes['{}id']), name: children[0].children[0] };
  }
  const texts = [...xml.matchAll(/>([^<\s]+)</g)].map(([, text]) => text);
  return { [propertyName]: schema.type === 'array' ? texts : texts[0] };
}

describe.skipIf(!HAS_DATA)("the OpenAPI specification's XML examples", () => {
  it.each(examples)('$id $title', (example) => {
    const { version, schemas, fragment, propertyName } = example;
    const schema = fragment
      ? { type: 'object', xml: { name: 'r' }, properties: { [propertyName]: example.schema } }
      : example.schema;
    // Two are published with xsi undeclared, and three with indentation around their CDATA.
    const published = (fragment ? `<r>${example.xml}</r>` : example.xml).replace(
      ' xsi:nil',
      ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"$&',
    );
    const data = example.data ?? dataOf(example);
    const codec = createXmlCodec(schema, { schemas, openapi: version });
    expect(content(codec.write(data))).toEqual(
      content(published.replace(/\s*(<!\[CDATA\[.*\]\]>)\s*/, '$1')),
    );
    expect(codec.read(published)).toEqual(data);
  });
});
