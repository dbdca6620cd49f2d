import { join } from 'node:path';
import { ValidationPipe } from '@nestjs/common';
import { DOMParser } from '@xmldom/xmldom';
import * as library from 'nestjs-xml';
import { expect } from 'vitest';
import { importXsd } from '../../src/import/import-xsd.js';
import { load } from './importer.js';
import { scratch } from './scratch.js';
import { content } from './xml.js';

/** Infers classes from samples and loads them, without the compiler's checks. */
export function inferFrom(...samples: (string | Buffer)[]) {
  const files = Object.fromEntries(samples.map((xml, at) => [`${at + 1}.xml`, xml]));
  const folder = scratch(files);
  const result = importXsd(
    Object.keys(files).map((name) => join(folder, name)),
    { validators: true },
  );
  return { ...result, classes: load(result.source) };
}

const pipe = new ValidationPipe({
  whitelist: true,
  forbidNonWhitelisted: true,
  transform: true,
  exceptionFactory: (errors) => new Error(errors.join('')),
});

/** Reads a document and writes it again after JSON and a strict pipe, and expects the same content. */
export async function echo(type, xml: string) {
  const codec = library.createXmlCodec<any>(type);
  const value = JSON.parse(JSON.stringify(codec.read(xml)));
  const written = codec.write(await pipe.transform(value, { type: 'body', metatype: type }));
  expect(content(written)).toEqual(content(xml));
  return { value, written };
}

/** The names of all elements and attributes as they are spelled, without the declarations. */
export function spellings(xml: string) {
  const elements = [...new DOMParser().parseFromString(xml, 'text/xml').getElementsByTagName('*')];
  return elements.map(({ tagName, attributes }) => [
    tagName,
    ...[...attributes]
      .map(({ name }) => name)
      .filter((name) => !name.startsWith('xmlns'))
      .sort(),
  ]);
}
