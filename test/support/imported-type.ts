// One simple type, imported with validators, as the type of <v> in a root <r>.
import { join } from 'node:path';
import { Body, Controller, Post, ValidationPipe } from '@nestjs/common';
import { validateSync } from 'class-validator';
import { ApiXmlBody, ApiXmlResponse } from 'nestjs-xml';
import { importXsd } from '../../src/import/import-xsd.js';
import { serve } from './app.js';
import { load } from './importer.js';
import { scratch } from './scratch.js';
import { xsdErrors } from './xml.js';

export const facet = (name: string, ...values: (string | number)[]): string =>
  values.map((value) => `<xs:${name} value="${value}"/>`).join('');

export const restricted = (base: string, ...facets: string[]): string =>
  `<xs:simpleType><xs:restriction base="xs:${base}">${facets.join('')}</xs:restriction></xs:simpleType>`;

export const schemaOf = (type: string, attributes = ''): string =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="r"><xs:complexType><xs:sequence><xs:element name="v" ${attributes}>${type}</xs:element></xs:sequence></xs:complexType></xs:element></xs:schema>`;

export const documentOf = (...texts: string[]): string =>
  `<r>${texts.map((text) => `<v>${text}</v>`).join('')}</r>`;

export function importRoot(xsd: string) {
  const { source, notes } = importXsd(join(scratch({ 'r.xsd': xsd }), 'r.xsd'), {
    validators: true,
  });
  const { R } = load(source);
  return {
    R,
    source,
    notes,
    passes: (v: unknown): boolean => validateSync(Object.assign(new R(), { v })).length === 0,
    isValid: (xml: string): boolean => xsdErrors({ 'r.xsd': xsd }, xml).length === 0,
  };
}

export const importType = (type: string, attributes?: string) =>
  importRoot(schemaOf(type, attributes));

/** An app that echoes the class, under a ValidationPipe. */
export function serveEcho(type: new () => object) {
  const pipe = new ValidationPipe({ whitelist: true, transform: true, expectedType: type });
  @Controller()
  class Routes {
    @Post() @ApiXmlBody({ type }) @ApiXmlResponse({ type }) echo(@Body(pipe) body: object) {
      return body;
    }
  }
  return serve('express', { controllers: [Routes] });
}
