import { expect } from 'vitest';

/** A file of each part that loads on demand, by the end of its path. */
export const ON_DEMAND = {
  xsd: 'dist/cjs/xsd.js',
  xml2js: 'xml2js/lib/xml2js.js',
  'iconv tables': 'iconv-lite/encodings/index.js',
  entities: 'entities/dist/commonjs/decode.js',
};

/**
 * A script that uses each of those parts in turn, and prints what has been loaded after each step.
 *
 * @param loaded an expression for the keys of `ON_DEMAND` that have been loaded
 */
export const firstUseScript = (format: 'esm' | 'cjs', loaded: string) => `
${format === 'esm' ? "import * as xml from 'nestjs-xml';" : "const xml = require('nestjs-xml');"}
${format === 'esm' ? "import 'nestjs-xml/testing';" : "require('nestjs-xml/testing');"}
const steps = [];
const step = (result) => steps.push([result, ${loaded}]);
const codec = (options) => xml.createXmlCodec({ type: 'string' }, { root: 'a', declaration: false, ...options });

step('imported');
step(codec().read(codec().encode('é')));
try {
  codec().read('<b/>');
} catch (error) {
  step(error instanceof xml.XmlReadError && error.constructor.name);
}
step(Object.values(codec().xsd())[0]);
xml.xml2jsDocument({ a: 'b' }).getStream().toArray().then((chunks) => {
  step(chunks.join(''));
  step(codec({ encoding: 'Shift_JIS', declaration: true }).encode('あ').toString('latin1'));
  try {
    codec().read('<a>&nbsp;</a>');
  } catch (error) {
    step(error.code);
  }
  step(codec({ tolerate: ['entities'] }).read('<a>&eacute;</a>'));
  console.log(JSON.stringify(steps));
});
`;

export const FIRST_USE_STEPS = [
  ['imported', []],
  ['é', []],
  ['XmlReadError', []],
  [expect.stringContaining('<xs:element name="a" type="xs:string"/>'), ['xsd']],
  [expect.stringContaining('<a>b</a>'), ['xsd', 'xml2js']],
  [expect.stringContaining('<a>\x82\xa0</a>'), ['xsd', 'xml2js', 'iconv tables']],
  ['not-well-formed', ['xsd', 'xml2js', 'iconv tables']],
  ['é', ['xsd', 'xml2js', 'iconv tables', 'entities']],
];
