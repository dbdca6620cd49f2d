import { join } from 'node:path';
import { Body, Controller, Post, UseGuards } from '@nestjs/common';
import { ApiPropertyOptional } from '@nestjs/swagger';
import { ApiXmlBody, XmlElement, XmlRoot, XmlText } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve } from '../support/app.js';
import { scratch } from '../support/scratch.js';

const fileOf = (inside) =>
  join(
    scratch({
      'a.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:simpleType name="Capped"><xs:restriction base="xs:int"><xs:maxInclusive value="10"/></xs:restriction></xs:simpleType>
        ${inside}</xs:schema>`,
    }),
    'a.xsd',
  );
const orderOf = (content) =>
  `<xs:element name="order"><xs:complexType>${content}</xs:complexType></xs:element>`;
const DISCOUNT = '<xs:element name="discount" type="Capped" minOccurs="0"/>';
const ID = '<xs:element name="id" type="xs:string"/>';
const ANY = '<xs:any processContents="lax" minOccurs="0" maxOccurs="unbounded"/>';
const OPEN = `<xs:sequence>${DISCOUNT}${ID}${ANY}</xs:sequence>`;

@XmlRoot('order')
class Order {
  @XmlElement() @ApiPropertyOptional() discount?: number;
  @XmlElement() id: string;
  @XmlText({ raw: true }) @ApiPropertyOptional() any?: string;
}

function start(adapter, xsd, options = {}, guard = (_body) => true) {
  @Controller()
  class Routes {
    @Post()
    @UseGuards({ canActivate: (context) => guard(context.switchToHttp().getRequest().body) })
    @ApiXmlBody({ type: Order, xsd: fileOf(xsd), ...options })
    post(@Body() body: object) {
      return body;
    }
  }
  return serve(adapter, { controllers: [Routes] });
}
const outcome = (reply) => (reply.status === 201 ? reply.json() : reply.status);

describe.each(ADAPTERS)('JSON for a schema with a wildcard, on %s', (adapter) => {
  let api;
  beforeAll(async () => {
    api = await start(adapter, orderOf(OPEN), {}, (body) => !('discount' in body));
  });

  it.each([
    [{ id: '1', discount: 5 }, 403],
    [{ id: '1', any: '<discount>99</discount>' }, 400],
    [{ id: '1', any: '<discount>5</discount>' }, 400],
    // The guard saw no `any`, so the handler must not get one.
    [{ id: '1', note: 'a' }, 400],
    [
      { id: '1', any: '<note>a</note>' },
      { id: '1', any: '<note>a</note>' },
    ],
  ])('%j gives %j', async (body, expected) => {
    expect(outcome(await api.postJson('/', body))).toEqual(expected);
  });
});
