import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Body, Controller, Module, Post, ValidationPipe, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter, type NestExpressApplication } from '@nestjs/platform-express';
import { ApiXmlBody, XmlModule, type ApiXmlBodyOptions } from 'nestjs-xml';
import { many, SIZE, type RouteName } from './worst-bodies.js';
import { loadRootClass } from './worst-classes.js';

const string = { type: 'string' };
const object = (properties: object, rest: object = {}): object => ({
  type: 'object',
  properties,
  ...rest,
});
const list = (items: object): object => ({ type: 'array', items });
const root = (properties: object, rest: object = {}): ApiXmlBodyOptions => ({
  schema: object(properties, { xml: { name: 'r' }, ...rest }),
});

const FIELDS = {
  id: { type: 'integer', xml: { attribute: true } },
  name: string,
  code: string,
  qty: { type: 'integer' },
};
const LINES = { line: list(object(FIELDS)), c: list(string), n: list({ type: 'integer' }) };
const MEMBERS = Array.from({ length: 20 }, (_, at) =>
  object({ ...FIELDS, [`only${at}`]: string }, { xml: { name: 'line' } }),
);

const enumeration = (name: string, count: number): string =>
  `<xs:simpleType name="${name}"><xs:restriction base="xs:string">${many(count, (at) => `<xs:enumeration value="C${at}"/>`)}</xs:restriction></xs:simpleType>`;
const XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  ${enumeration('code', 250)}${enumeration('longCode', 2000)}
  <xs:element name="r">
    <xs:complexType><xs:choice minOccurs="0" maxOccurs="unbounded">
      <xs:element name="line"><xs:complexType>
        <xs:sequence minOccurs="0">
          <xs:element name="name" type="xs:string"/>
          <xs:element name="code" type="code"/>
          <xs:element name="qty" type="xs:int"/>
        </xs:sequence>
        <xs:attribute name="id" type="xs:int"/>
        <xs:attribute name="c" type="code"/>
      </xs:complexType></xs:element>
      <xs:element name="c" type="code"/>
      <xs:element name="l" type="longCode"/>
      <xs:element name="n" type="xs:int"/>
      <xs:element name="f" type="xs:int"/>
    </xs:choice></xs:complexType>
    <xs:key name="id"><xs:selector xpath="line"/><xs:field xpath="@id"/></xs:key>
    <xs:keyref name="f" refer="id"><xs:selector xpath="f"/><xs:field xpath="."/></xs:keyref>
  </xs:element>
</xs:schema>`;

const ROUTES: Record<RouteName, (xsd: string) => ApiXmlBodyOptions | Promise<ApiXmlBodyOptions>> = {
  typed: () => root(LINES),
  untyped: () => ({}),
  union: () => root({ line: list({ oneOf: MEMBERS }) }),
  map: () => root({}, { additionalProperties: { type: 'object', additionalProperties: string } }),
  open: () => root({ any: { ...string, xml: { 'x-raw': true, 'x-nodeType': 'text' } } }),
  xsd: (xsd) => ({ ...root(LINES), xsd }),
  imported: async () => ({ type: await loadRootClass() }),
};

function controllerFor(options: ApiXmlBodyOptions): Type {
  const expectedType = options.type as Type | undefined;
  const pipes = expectedType ? [new ValidationPipe({ whitelist: true, expectedType })] : [];
  @Controller()
  class Bodies {
    @Post()
    @ApiXmlBody(options)
    take(@Body(...pipes) body: unknown): { type: string } {
      return { type: typeof body };
    }
  }
  return Bodies;
}

/** An app with one route, which takes as much JSON as XML. */
export async function serveRoute(route: RouteName): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'bench-'));
  try {
    const xsd = join(folder, 'r.xsd');
    writeFileSync(xsd, XSD);
    const controller = controllerFor(await ROUTES[route](xsd));
    @Module({ imports: [XmlModule], controllers: [controller] })
    class AppModule {}
    const app = await NestFactory.create<NestExpressApplication>(AppModule, new ExpressAdapter(), {
      logger: ['error'],
    });
    await app.useBodyParser('json', { limit: SIZE }).listen(0, '127.0.0.1');
    return await app.getUrl();
  } finally {
    rmSync(folder, { recursive: true });
  }
}
