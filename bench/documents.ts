import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Type } from '@nestjs/common';
import { createXmlCodec } from 'nestjs-xml';
import { parseWithXml2js } from './codec.js';
import { compileClasses, DATA } from './command.js';
import { against, duration, race, table } from './measure.js';

/** The class of a root, its schemas and its documents. */
const STANDARDS: [root: string, schemas: string[], files: string[]][] = [
  ['Project', ['xsd/maven-4.0.0.xsd'], ['xsd/pom.xml']],
  ['Document', ['xsd/pain.001.001.03.xsd'], ['xsd/pain.001.001.03.xml']],
  ['Urlset', ['xsd/sitemap.xsd'], ['xsd/sitemap.xml']],
  [
    'Invoice',
    ['standards/ubl/maindoc/UBL-Invoice-2.1.xsd'],
    ['standards/ubl/ubl-21-en16931.xml', 'standards/ubl/ubl-21-extended-ctc-fr.xml'],
  ],
  [
    'Kml',
    ['standards/kml/kml22gx.xsd', 'standards/kml/ogckml22.xsd'],
    ['standards/kml/using_the_cdata_element.kml', 'standards/kml/complete_tour_example.kml'],
  ],
  ['Faktura', ['standards/ksef/schemat_FA(2)_v1-0E.xsd'], ['standards/ksef/invoice-pl-pl.xml']],
];

export async function documents(): Promise<void> {
  if (!existsSync(DATA))
    return console.log('\nSkipping the real documents: set CONFORMANCE_DATA to their folder.');

  const rows: string[][] = [];
  for (const [root, schemas, files] of STANDARDS) {
    const module = await compileClasses(schemas.map((schema) => join(DATA, schema)));
    const classes = (await import(module.href)) as Record<string, Type>;
    const codec = createXmlCodec(classes[root]);
    for (const file of files) {
      const xml = readFileSync(join(DATA, file));
      const readers = [(): unknown => codec.read(xml), (): unknown => parseWithXml2js(xml)];
      for (const read of readers) assert.notDeepEqual(read() ?? {}, {});
      const [ours, slow] = race(readers);
      const size = `${(xml.length / 1000).toFixed(1)} kB`;
      rows.push([basename(file), size, duration(ours), against(slow / ours, { atLeast: 8 })]);
    }
  }
  table(
    'Reading real documents through imported classes',
    ['Document', 'Size', 'Time', 'Times as fast as xml2js'],
    rows,
  );
}
