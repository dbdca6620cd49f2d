import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import {
  ApiXmlBody,
  ApiXmlResponse,
  createXmlCodec,
  XmlAttribute,
  XmlElement,
  XmlList,
  XmlRoot,
  XmlText,
} from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve } from '../support/app.js';
import { content } from '../support/xml.js';
import { DATA, HAS_DATA } from './data.js';

const DTD = 'http://xml.cxml.org/schemas/cXML/1.2.050/cXML.dtd';

// cXML's elements are in Pascal case and its attributes are not, so each of those gives its name.
@XmlRoot({ naming: 'pascal' })
class Element {}

class Credential extends Element {
  @XmlAttribute('domain') domain: string;
  @ApiProperty() identity: string;
  @ApiPropertyOptional() sharedSecret?: string;
}

class Party extends Element {
  @ApiProperty() credential: Credential;
  @ApiPropertyOptional() userAgent?: string;
}

class Header extends Element {
  @ApiProperty() from: Party;
  @ApiProperty() to: Party;
  @ApiProperty() sender: Party;
}

class Money {
  @XmlAttribute() currency: string;
  @XmlText({ fractionDigits: 2 }) amount: number;
}

class Price extends Element {
  @ApiProperty() money: Money;
}

class Name {
  @XmlAttribute('xml:lang') lang: string;
  @XmlText() text: string;
}

class Country {
  @XmlAttribute() isoCountryCode: string;
  @XmlText() text: string;
}

class PostalAddress extends Element {
  @XmlAttribute('name') name: string;
  @ApiPropertyOptional({ type: [String] }) deliverTo?: string[];
  @ApiProperty({ type: [String] }) street: string[];
  @ApiProperty() city: string;
  @ApiPropertyOptional() state?: string;
  @ApiProperty() postalCode: string;
  @ApiProperty() country: Country;
}

class TelephoneNumber extends Element {
  @ApiProperty() countryCode: Country;
  @ApiProperty() areaOrCityCode: string;
  @ApiProperty() number: string;
}

class Phone extends Element {
  @XmlAttribute('name') name: string;
  @ApiProperty() telephoneNumber: TelephoneNumber;
}

class Address extends Element {
  @ApiProperty() name: Name;
  @ApiProperty() postalAddress: PostalAddress;
  @ApiProperty() phone: Phone;
}

class Place extends Element {
  @ApiProperty() address: Address;
}

class Link {
  @XmlElement('URL') url: string;
}

class Comments extends Element {
  @XmlAttribute('type') @ApiPropertyOptional() type?: string;
  @XmlAttribute('xml:lang') @ApiPropertyOptional() lang?: string;
  @XmlText() @ApiPropertyOptional() text?: string;
  @ApiPropertyOptional() attachment?: Link;
}

class Description extends Element {
  @XmlAttribute('xml:lang') lang: string;
  @XmlText() @ApiPropertyOptional() text?: string;
  @ApiPropertyOptional() shortName?: string;
}

class Classification {
  @XmlAttribute() domain: string;
  @XmlText() code: string;
}

class ItemDetail extends Element {
  @ApiProperty() unitPrice: Price;
  @ApiProperty() description: Description;
  @ApiProperty() unitOfMeasure: string;
  @ApiProperty() classification: Classification;
}

class ItemId {
  @XmlElement('SupplierPartID') supplier: string;
  @XmlElement('BuyerPartID') @ApiPropertyOptional() buyer?: string;
}

class Item extends Element {
  @XmlElement('ItemID') id: ItemId;
}

class ItemOut extends Item {
  @XmlAttribute('quantity') quantity: number;
  @XmlAttribute('requestedDeliveryDate') requestedDeliveryDate: string;
  @XmlAttribute('lineNumber') lineNumber: number;
  @ApiProperty() itemDetail: ItemDetail;
  @ApiPropertyOptional() comments?: Comments;
}

class OrderRequestHeader extends Element {
  @XmlAttribute('orderID') orderId: string;
  @XmlAttribute('orderDate') orderDate: string;
  @XmlAttribute('type') type: string;
  @ApiProperty() total: Price;
  @ApiProperty() shipTo: Place;
  @ApiProperty() billTo: Place;
  @ApiProperty() comments: Comments;
}

class OrderRequest extends Element {
  @ApiProperty() orderRequestHeader: OrderRequestHeader;
  @ApiProperty({ type: [ItemOut] }) itemOut: ItemOut[];
}

class PunchOutSetupRequest extends Element {
  @XmlAttribute('operation') operation: string;
  @ApiProperty() buyerCookie: string;

  @XmlList({ item: 'Extrinsic', key: 'name' })
  @ApiProperty({ type: 'object', additionalProperties: { type: 'string' } })
  extrinsics: Record<string, string>;

  @ApiProperty() browserFormPost: Link;
  @ApiProperty() supplierSetup: Link;
  @ApiProperty() shipTo: Place;
  @ApiProperty() selectedItem: Item;
  @ApiProperty({ type: [ItemOut] }) itemOut: ItemOut[];
}

class Request extends Element {
  @XmlAttribute('deploymentMode') deploymentMode: string;
  @ApiPropertyOptional() orderRequest?: OrderRequest;
  @ApiPropertyOptional() punchOutSetupRequest?: PunchOutSetupRequest;
}

class Envelope extends Element {
  @XmlAttribute('payloadID') payloadId: string;
  @XmlAttribute('timestamp') timestamp: string;
  @XmlAttribute('xml:lang') @ApiPropertyOptional() lang?: string;
}

@XmlRoot('cXML')
class CxmlRequest extends Envelope {
  @ApiProperty() header: Header;
  @ApiProperty() request: Request;
}

class Status {
  @XmlAttribute() code: number;
  @XmlAttribute() text: string;
}

class PunchOutSetupResponse extends Element {
  @ApiProperty() startPage: Link;
}

class Response extends Element {
  @ApiProperty() status: Status;
  @ApiPropertyOptional() punchOutSetupResponse?: PunchOutSetupResponse;
}

@XmlRoot('cXML', { doctype: { systemId: DTD } })
class CxmlResponse extends Envelope {
  @ApiProperty() response: Response;
}

const CXML = { formats: ['xml'], mediaTypes: ['text/xml'] } as const;
const NOW = '2026-01-02T03:04:05+00:00';
let received;

@Controller()
class Supplier {
  @Post()
  @HttpCode(200)
  @ApiXmlBody({ type: CxmlRequest, ...CXML })
  @ApiXmlResponse({ type: CxmlResponse, ...CXML })
  answer(@Body() body: CxmlRequest): CxmlResponse {
    received = body;
    const cookie = body.request.punchOutSetupRequest?.buyerCookie;
    const punchOutSetupResponse = cookie && { startPage: { url: `/shop?a=1&b=${cookie}` } };
    return {
      payloadId: `re-${body.payloadId}`,
      timestamp: NOW,
      response: { status: { code: 200, text: 'OK' }, punchOutSetupResponse },
    };
  }
}

/** The paths of the keys that the published schema does not declare. */
function undeclared(value, schema, schemas, path = '') {
  if (typeof value !== 'object') return [];
  const ref = schema.$ref ?? schema.allOf?.[0].$ref;
  if (ref) return undeclared(value, schemas[ref.split('/').at(-1)], schemas, path);
  return Object.entries(value).flatMap(([key, child]) => {
    const declared = schema.items ?? schema.properties?.[key] ?? schema.additionalProperties;
    return declared ? undeclared(child, declared, schemas, `${path}/${key}`) : [`${path}/${key}`];
  });
}

const file = (name) => readFileSync(join(DATA, 'standards/cxml', name), 'utf8');

describe.skipIf(!HAS_DATA).each(ADAPTERS)('cXML on %s', (adapter) => {
  async function post(xml) {
    const api = await serve(adapter, { controllers: [Supplier], xml: { declaration: true } });
    const reply = await api.post('/', xml, { 'content-type': 'text/xml' });
    expect([reply.status, reply.type], reply.text).toEqual([200, 'text/xml; charset=utf-8']);
    const { schemas } = api.document().components;
    return { reply, strays: undeclared(received, schemas.CxmlRequest, schemas) };
  }

  async function exchange(name, payloadId, inResponse = '') {
    const { reply, strays } = await post(file(name));
    expect(strays).toEqual([]);
    // What was read is enough to write the request again, so nothing was dropped.
    expect(content(createXmlCodec(CxmlRequest).write(received))).toEqual(content(file(name)));
    expect(reply.text).toMatch(/^<\?xml [^>]+>\s*<!DOCTYPE cXML SYSTEM "[^"]+">\s*<cXML /);
    expect(reply.text).toContain(`SYSTEM "${DTD}"`);
    expect(content(reply.text)).toEqual(
      content(
        `<cXML payloadID="re-${payloadId}" timestamp="${NOW}"><Response><Status code="200" text="OK"/>${inResponse}</Response></cXML>`,
      ),
    );
    return received;
  }

  it('reads an OrderRequest, and answers it', async () => {
    const { header, request } = await exchange('OrderRequest.xml', '1625586002.193314.7293@dev');
    expect(header.sender.userAgent).toBe('Platform Order Fulfillment Hub');
    expect(request.orderRequest).toMatchObject({
      orderRequestHeader: {
        orderId: 'DO1234',
        total: { money: { currency: 'EUR', amount: 85 } },
        shipTo: { address: { postalAddress: { deliverTo: ['Joe Smith', 'Mailstop M-543'] } } },
        billTo: {
          address: { postalAddress: { street: ['An den Eichen 18'], postalCode: '42699' } },
        },
        comments: { attachment: { url: 'delivery-note.pdf' } },
      },
      itemOut: [
        {
          quantity: 10,
          id: { supplier: '1233244' },
          itemDetail: {
            unitPrice: { money: { amount: 2.1 } },
            description: { text: 'hello from item 1' },
          },
        },
        { quantity: 20, lineNumber: 2, comments: { type: 'test', lang: '', text: 'Test comment' } },
      ],
    });
  });

  it('reads a PunchOutSetupRequest, and answers it', async () => {
    const { lang, request } = await exchange(
      'PunchOutSetupRequest.xml',
      '933695160890',
      '<PunchOutSetupResponse><StartPage><URL>/shop?a=1&amp;b=550bce3e592023b2e7b015307f965133</URL></StartPage></PunchOutSetupResponse>',
    );
    expect(lang).toBe('en-US');
    expect(request.punchOutSetupRequest).toMatchObject({
      operation: 'create',
      extrinsics: { UserEmail: 'john-doe@domain.com' },
      selectedItem: { id: { supplier: '4545321', buyer: 'II99825' } },
      itemOut: [
        { quantity: 2, itemDetail: { description: { shortName: 'Excelsior Desk Chair' } } },
        { lineNumber: 20, itemDetail: { unitPrice: { money: { amount: 764.2 } } } },
      ],
    });
  });

  it('shows an element that the DTOs lack as undeclared', async () => {
    const { strays } = await post(
      file('OrderRequest.xml').replace('<Total>', '<Tax>1</Tax><Total>'),
    );
    expect(strays).toEqual(['/request/orderRequest/orderRequestHeader/Tax']);
  });
});
