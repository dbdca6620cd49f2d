// xmllint checks each way to spell a value against the XSD that we publish for it.
import { createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { codecOf, doc } from '../support/codec-of.js';
import { scratch } from '../support/scratch.js';
import { tool } from './tools.js';

const xmllint = tool('xmllint', 'libxml2-utils');
const STAMP = { type: Date };
const DAY = { type: 'string', format: 'date' };
const LATE = new Date('2031-04-06T02:30:00.125Z');
const timeZone = 'America/Sao_Paulo';

it.each<any>([
  [{ timeZone }, STAMP, LATE, '20310405'],
  [{ timeZone }, DAY, LATE, '2031-04-05T23:30:00'],
  [{ timeZone, dateFormat: "yyyy-MM-dd'T'HH:mm:ssXXX" }, STAMP, LATE, '2031-04-05T23:30:00'],
  [{ timeZone, dateFormat: "yyyy-MM-dd'T'HH:mm:ss.SSS" }, STAMP, LATE, '2031-04-05T23:30:00'],
  [{ timeZone, dateFormat: 'rfc822' }, STAMP, LATE, '2031-04-05'],
  [{ dateFormat: 'yyMMdd' }, DAY, LATE, '20310405'],
  [{ fractionDigits: 2, roundingMode: 'halfEven' }, { type: Number }, 1.005, '1e3'],
  [{ booleans: 'presence' }, { type: Boolean }, true, 'true'],
  [{ list: ',' }, { type: [Number] }, [1, 2.5], '1 2.5'],
  [{ schemaLocation: 'urn:a a.xsd' }, { type: Number }, 1, 'one'],
])(
  'accepts what %j writes for %j, and refuses another spelling',
  async (options, schema, v, wrong) => {
    const codec = codecOf(options, schema);
    const files = codec.xsd();
    const folder = scratch({
      ...files,
      'right.xml': codec.write({ v }),
      'example.xml': codec.example(),
      'wrong.xml': doc(wrong),
    });
    const check = (...names) =>
      xmllint(['--nonet', '--noout', '--schema', Object.keys(files)[0], ...names], folder);
    await check('right.xml', 'example.xml');
    await expect(check('wrong.xml')).rejects.toThrow('wrong.xml fails to validate');
  },
);

it('accepts a document with instructions, and finds them', async () => {
  const xml = { name: 'r', 'x-instructions': { qbxml: 'version="13.0"' } };
  const codec = createXmlCodec({ type: 'number', xml });
  const folder = scratch({ ...codec.xsd(), 'r.xml': codec.write(1) });
  await xmllint(['--nonet', '--noout', '--schema', 'r.xsd', 'r.xml'], folder);
  const found = await xmllint(
    ['--xpath', 'string(/processing-instruction("qbxml"))', 'r.xml'],
    folder,
  );
  expect(found.trim()).toBe('version="13.0"');
});
