import { join } from 'node:path';
import { ValidationPipe } from '@nestjs/common';
import * as swagger from '@nestjs/swagger';
import { DOMParser } from '@xmldom/xmldom';
import * as transformer from 'class-transformer';
import * as validator from 'class-validator';
import * as library from 'nestjs-xml';
import ts from 'typescript';
import { expect } from 'vitest';
import { importXsd } from '../../src/xsd/import/import-xsd.js';
import { COMPILER_OPTIONS } from './importer.js';
import { scratch } from './scratch.js';
import { content } from './xml.js';

const MODULES = {
  'nestjs-xml': library,
  '@nestjs/swagger': swagger,
  'class-validator': validator,
  'class-transformer': transformer,
};

/** Infers classes from samples and loads them, without the compiler's checks. */
export function inferFrom(...samples: (string | Buffer)[]) {
  const files = Object.fromEntries(samples.map((xml, at) => [`${at + 1}.xml`, xml]));
  const folder = scratch(files);
  const result = importXsd(
    Object.keys(files).map((name) => join(folder, name)),
    { validators: true },
  );
  const { outputText } = ts.transpileModule(result.source, {
    compilerOptions: { ...COMPILER_OPTIONS, module: ts.ModuleKind.CommonJS },
  });
  const classes: any = {};
  new Function('exports', 'require', outputText)(classes, (name) => MODULES[name]);
  return { ...result, classes };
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
