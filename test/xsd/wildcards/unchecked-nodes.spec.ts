import { join } from 'node:path';
import { Body, Controller, Post, UseGuards } from '@nestjs/common';
import { ApiPropertyOptional } from '@nestjs/swagger';
import { ApiXmlBody, XmlAttribute, XmlElement, XmlRoot, XmlText } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve } from '../../support/app.js';
import { scratch } from '../../support/scratch.js';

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

function start(adapter, xsd, { isTyped = true, ...options }: any = {}, guard = (_body) => true) {
  @Controller()
  class Routes {
    @Post()
    @UseGuards({ canActivate: (context) => guard(context.switchToHttp().getRequest().body) })
    @ApiXmlBody({ ...(isTyped ? { type: Order } : {}), xsd: fileOf(xsd), ...options })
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

const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
const SKIP = ANY.replace('lax', 'skip');
const GLOBAL = '<xs:element name="discount" type="Capped"/>';
const BY_REFERENCE = OPEN.replace(DISCOUNT, '<xs:element ref="discount" minOccurs="0"/>');
const LATE = '<id>1</id><discount>5</discount>';
const FIVE = { id: '1', discount: 5 };

describe.each(ADAPTERS)('XML for a schema with a wildcard, on %s', (adapter) => {
  it('says which element was not checked, and where', async () => {
    const api = await start(adapter, orderOf(OPEN));
    const reply = await api.post('/', '<order><id>1</id>\n<discount>99</discount></order>');
    expect(reply.json()).toMatchObject({
      statusCode: 400,
      message: [expect.stringMatching(/^Element 'discount': .* not check .*\(line 2\)$/)],
    });
  });

  it.each([
    ['in its place', orderOf(OPEN), {}, '<discount>5</discount><id>1</id>', FIVE],
    ['where only the wildcard can stand', orderOf(OPEN), {}, LATE, 400],
    [
      'with a type of its own',
      orderOf(OPEN),
      {},
      `<id>1</id><discount ${XSI} xsi:type="Capped">5</discount>`,
      400,
    ],
    [
      'checked as a global namesake',
      orderOf(OPEN) + GLOBAL.replace('Capped', 'xs:int'),
      {},
      LATE,
      400,
    ],
    ['checked by its own global declaration', orderOf(BY_REFERENCE) + GLOBAL, {}, LATE, FIVE],
    ['skipped', orderOf(BY_REFERENCE.replace(ANY, SKIP)) + GLOBAL, {}, LATE, 400],
    ['as an extension', orderOf(OPEN.replace(DISCOUNT, '')), {}, LATE, FIVE],
    [
      'in another namespace',
      orderOf(OPEN),
      {},
      '<id>1</id><discount xmlns="urn:x">99</discount>',
      { id: '1', any: '<discount xmlns="urn:x">99</discount>' },
    ],
    [
      'in a namespace that is tolerated',
      orderOf(OPEN),
      { tolerate: ['namespace'] },
      '<id>1</id><discount xmlns="urn:x">99</discount>',
      400,
    ],
    [
      'in a case that is tolerated',
      orderOf(OPEN),
      { tolerate: ['case'] },
      '<id>1</id><Discount>99</Discount>',
      400,
    ],
    [
      "in the schema's own case",
      orderOf(OPEN.replace('"discount"', '"Discount"')),
      { tolerate: ['case'] },
      '<Discount>5</Discount><id>1</id>',
      FIVE,
    ],
    [
      'as another declared element',
      orderOf(OPEN.replace(ANY, '<xs:element name="Discount" type="xs:int"/>')),
      { tolerate: ['case'] },
      '<id>1</id><Discount>99</Discount>',
      400,
    ],
    ['for xml2js', orderOf(OPEN), { isTyped: false }, LATE, 400],
  ])('a discount %s', async (_, xsd, options, children, expected) => {
    const api = await start(adapter, xsd, options);
    expect(outcome(await api.post('/', `<order>${children}</order>`))).toEqual(expected);
  });

  it('follows xsi:type, and refuses another root that holds anything', async () => {
    const xsd = `<xs:complexType name="Base"><xs:sequence>${DISCOUNT}${ID}</xs:sequence></xs:complexType>
      <xs:complexType name="Wide"><xs:complexContent><xs:extension base="Base"><xs:sequence>${ANY}</xs:sequence></xs:extension></xs:complexContent></xs:complexType>
      <xs:element name="order" type="Base"/><xs:element name="offer" type="Base"/><xs:element name="extra"/>`;
    const api = await start(adapter, xsd, { tolerate: ['root'] });
    const bodies = [
      `<order ${XSI} xsi:type="Wide">${LATE}</order>`,
      `<extra>${LATE}</extra>`,
      '<offer><discount>5</discount><id>1</id></offer>',
    ];
    const replies = await Promise.all(bodies.map((body) => api.post('/', body)));
    expect(replies.map(outcome)).toEqual([400, 400, FIVE]);
  });

  it('takes no attribute from xs:anyAttribute for a declared one', async () => {
    @XmlRoot('order')
    class Flat {
      @XmlAttribute() discount: number;
    }
    const xsd = orderOf(
      '<xs:attribute name="discount" type="Capped"/><xs:anyAttribute processContents="skip"/>',
    );
    const api = await start(adapter, xsd, { type: Flat, tolerate: ['case', 'namespace'] });
    const attributes = ['discount="5"', 'Discount="99"', 'xmlns:x="urn:x" x:discount="99"'];
    const replies = await Promise.all(attributes.map((each) => api.post('/', `<order ${each}/>`)));
    expect(replies.map(outcome)).toEqual([{ discount: 5 }, 400, 400]);
  });
});

describe('whatever the sender picks', () => {
  class Unnamed {
    @XmlElement() @ApiPropertyOptional() discount?: number;
    @XmlElement() id: string;
  }
  @XmlRoot('order')
  class OnlyId {
    @XmlElement() id: string;
  }
  @XmlRoot('order')
  class Flat {
    @XmlAttribute() discount: number;
  }
  const MAP = {
    isTyped: false,
    schema: { type: 'object', additionalProperties: { type: 'string' }, xml: { name: 'order' } },
  };
  const ANY_ATTRIBUTE = '<xs:anyAttribute processContents="lax"/>';
  const NO_DISCOUNT = OPEN.replace(DISCOUNT, '');
  const restricted = (base, own) => `<xs:element name="order" type="Base"/>
    <xs:complexType name="Base">${base}</xs:complexType>
    <xs:complexType name="Less"><xs:complexContent><xs:restriction base="Base">${own}</xs:restriction></xs:complexContent></xs:complexType>`;
  const order = (children) => `<order><id>1</id>${children}</order>`;
  const FIRST = '<order><discount>5</discount><id>1</id></order>';

  it.each([
    [
      'another root, for a class that names none',
      `${orderOf(OPEN)}<xs:element name="extra"><xs:complexType>${NO_DISCOUNT}</xs:complexType></xs:element>`,
      { type: Unnamed },
      FIRST,
      `<extra>${LATE}</extra>`,
    ],
    [
      'an xsi:type without the element',
      restricted(OPEN, NO_DISCOUNT),
      {},
      FIRST,
      `<order ${XSI} xsi:type="Less">${LATE}</order>`,
    ],
    [
      'an xsi:type without the attribute',
      restricted(
        `<xs:attribute name="discount" type="Capped"/>${ANY_ATTRIBUTE}`,
        `<xs:attribute name="discount" use="prohibited"/>${ANY_ATTRIBUTE}`,
      ),
      { type: Flat },
      '<order discount="5"/>',
      `<order ${XSI} xsi:type="Less" discount="99"/>`,
    ],
    [
      'a spelling that misses the global declaration',
      orderOf(NO_DISCOUNT) + GLOBAL,
      { tolerate: ['case'] },
      order('<discount>5</discount>'),
      order('<Discount>99</Discount>'),
    ],
    [
      'an entry with the key',
      orderOf(OPEN),
      { type: OnlyId },
      order('<entry key="note">a</entry>'),
      order('<entry key="discount">99</entry>'),
    ],
    [
      'an attribute for an element',
      orderOf(OPEN + ANY_ATTRIBUTE),
      MAP,
      '<order note="a"><id>1</id></order>',
      '<order discount="99"><id>1</id></order>',
    ],
    [
      'a prefix, for a map that tolerates it',
      orderOf(OPEN),
      { ...MAP, tolerate: ['namespace'] },
      FIRST,
      order('<x:discount xmlns:x="urn:x">99</x:discount>'),
    ],
  ])('refuses %s', async (_, xsd, options, checked, unchecked) => {
    const api = await start('express', xsd, options);
    expect((await api.post('/', checked)).status).toBe(201);
    expect((await api.post('/', unchecked)).json().message).toEqual([
      expect.stringContaining('does not check it as that property'),
    ]);
  });

  it('judges a body with no type by the root that it has', async () => {
    const xsd = `${orderOf(OPEN)}<xs:element name="extra"><xs:complexType>${NO_DISCOUNT}</xs:complexType></xs:element>`;
    const api = await start('express', xsd, { isTyped: false });
    expect((await api.post('/', `<extra>${LATE}</extra>`)).status).toBe(201);
  });

  it.each(['<xs:sequence/>', '<xs:element name="no" minOccurs="0" maxOccurs="0"/>'])(
    'takes the empty side of a choice: %s',
    async (empty) => {
      const choice = `<xs:choice><xs:element name="rush"/>${empty}</xs:choice>`;
      const api = await start('express', orderOf(OPEN.replace(DISCOUNT, choice)));
      expect(outcome(await api.post('/', order('')))).toEqual({ id: '1' });
    },
  );
});
