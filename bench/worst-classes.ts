// Classes with validators, as the command writes them, for the route that takes the worst values.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Type } from '@nestjs/common';
import { OUT, runImport } from './command.js';
import { CODES, many } from './worst-bodies.js';

const CLASSES = new URL('worst.js', OUT);

const field = (name: string, base: string, facets: string): string =>
  `<xs:element name="${name}" minOccurs="0"><xs:simpleType><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType></xs:element>`;
const patterned = (name: string, pattern: string): string =>
  field(name, 'string', `<xs:pattern value="${pattern}"/>`);

const schema = (): string => `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:simpleType name="code"><xs:restriction base="xs:string">
    ${many(CODES, (at) => `<xs:enumeration value="C${at}"/>`)}
  </xs:restriction></xs:simpleType>
  <xs:element name="r"><xs:complexType><xs:sequence>
    <xs:element name="line" maxOccurs="unbounded"><xs:complexType><xs:sequence>
      ${field('price', 'decimal', '<xs:totalDigits value="18"/>')}
      ${patterned('mark', '[\\W_]+')}
      ${patterned('note', '[\\S\\w ]*')}
      ${patterned('name', '([A-Za-z]+ ?)*')}
      <xs:element name="code" type="code" minOccurs="0"/>
    </xs:sequence></xs:complexType></xs:element>
  </xs:sequence></xs:complexType></xs:element>
</xs:schema>`;

/** Done once and outside the servers, whose memory is measured. */
export async function writeClasses(): Promise<void> {
  const [xsd, source] = ['worst.xsd', 'worst.ts'].map((name) => fileURLToPath(new URL(name, OUT)));
  mkdirSync(OUT, { recursive: true });
  writeFileSync(xsd, schema());
  runImport(xsd, '--out', source, '--validators');
  const { default: ts } = await import('typescript');
  const compilerOptions = {
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    target: ts.ScriptTarget.ES2025,
    module: ts.ModuleKind.ESNext,
  };
  writeFileSync(CLASSES, ts.transpile(readFileSync(source, 'utf8'), compilerOptions));
}

export async function loadRootClass(): Promise<Type> {
  return ((await import(CLASSES.href)) as { R: Type }).R;
}
