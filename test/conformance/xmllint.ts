// The judge of what is valid against a standard. It shares no code with the library.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { DOMParser, XMLSerializer } from '@xmldom/xmldom';
import { scratch } from '../support/scratch.js';

const XMLNS = 'http://www.w3.org/2000/xmlns/';
const XSD = 'http://www.w3.org/2001/XMLSchema';

export const filesIn = (folder: string, pattern: RegExp): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .sort();

/** The schema of a WSDL that has one, with the prefixes that it inherits. */
function embedded(wsdl: string): string {
  const { documentElement } = new DOMParser().parseFromString(wsdl.trimStart(), 'text/xml');
  const [schema] = documentElement.getElementsByTagNameNS(XSD, 'schema');
  for (const { name, value } of documentElement.attributes)
    if (name.startsWith('xmlns:') && !schema.hasAttribute(name))
      schema.setAttributeNS(XMLNS, name, value);
  return new XMLSerializer().serializeToString(schema);
}

/**
 * Gives a function that lists what xmllint holds against documents. It works on copies of the
 * schemas under `folder`, side by side, so that their links need no network.
 */
export function xmllint(file: string, folder: string): (...documents: string[]) => string[] {
  const copies = filesIn(folder, /\.xsd$/).map((name) => {
    const text = readFileSync(join(folder, name), 'latin1');
    const linked = text.replace(/(\sschemaLocation=")[^"]*\//g, '$1');
    return [basename(name), Buffer.from(linked, 'latin1')];
  });
  if (file.endsWith('.wsdl')) copies.push([basename(file), embedded(readFileSync(file, 'utf8'))]);
  const cwd = scratch(Object.fromEntries(copies), tmpdir());
  return (...documents) => {
    const names = documents.map((xml, index) => {
      writeFileSync(join(cwd, `${index}.xml`), xml);
      return `${index}.xml`;
    });
    const args = ['--nonet', '--noout', '--schema', basename(file), ...names];
    const { error, status, stderr } = spawnSync('xmllint', args, { cwd, encoding: 'utf8' });
    if (error) throw new Error('These tests need xmllint (libxml2-utils).', { cause: error });
    return status === 0 ? [] : stderr.split('\n').filter((line) => !line.endsWith(' validates'));
  };
}
