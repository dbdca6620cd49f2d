import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { importSchema } from '../support/importer.js';
import { echo, inferFrom, spellings } from '../support/samples.js';
import { content } from '../support/xml.js';
import { DATA, HAS_DATA } from './data.js';

const files = (HAS_DATA ? ['standards', 'xsd'] : []).flatMap((folder) =>
  readdirSync(join(DATA, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(xml|kml)$/.test(name))
    .map((name) => join(folder, name)),
);
const read = (file) => new TextDecoder().decode(readFileSync(join(DATA, file)));
const doctype = (xml) => /<!DOCTYPE[^>]*>/.exec(xml)?.[0].replace(/\s+/g, ' ');

describe.skipIf(!HAS_DATA)('classes inferred from real documents', () => {
  it.each(files)('%s: import, compile, read and write again', async (file) => {
    const { classes, source, warnings } = await importSchema(join(DATA, file));
    const [, root] = /@XmlRoot[^]*?export class (\w+)/.exec(source) ?? [];
    const { written } = await echo(classes[root], read(file));
    expect(spellings(written)).toEqual(spellings(read(file)));
    expect([warnings, doctype(written)]).toEqual(['', doctype(read(file))]);
  });

  it('all of them in one command', async () => {
    const samples = files.map(read);
    const { classes, roots } = inferFrom(...samples);
    const names = [...new Set(samples.map((xml) => content(xml).name))];
    expect(roots).toHaveLength(names.length);
    for (const xml of samples) await echo(classes[roots[names.indexOf(content(xml).name)]], xml);
  });
});
