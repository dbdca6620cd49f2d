import { join } from 'node:path';
import { Body, ConflictException, Controller, Get, Logger, Post } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Decimal } from 'decimal.js';
import * as fc from 'fast-check';
import {
  ApiXmlBody,
  ApiXmlResponse,
  createXmlCodec,
  XmlAttribute,
  XmlElement,
  XmlRoot,
  XmlText,
} from 'nestjs-xml';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { ADAPTERS, createApp, serve, XML } from '../../support/app.js';
import { scratch } from '../../support/scratch.js';
import { content, xsdErrors } from '../../support/xml.js';

const MODES = {
  ceil: Decimal.ROUND_CEIL,
  floor: Decimal.ROUND_FLOOR,
  expand: Decimal.ROUND_UP,
  trunc: Decimal.ROUND_DOWN,
  halfCeil: Decimal.ROUND_HALF_CEIL,
  halfFloor: Decimal.ROUND_HALF_FLOOR,
  halfExpand: Decimal.ROUND_HALF_UP,
  halfTrunc: Decimal.ROUND_HALF_DOWN,
  halfEven: Decimal.ROUND_HALF_EVEN,
};
const CENTS = { fractionDigits: 2, roundingMode: 'halfExpand' } as const;
const xmlOf = (digits, mode?) => ({ 'x-fractionDigits': digits, 'x-roundingMode': mode });
const codecOf = (a) => createXmlCodec({ type: 'object', xml: { name: 'r' }, properties: { a } });
const written = (schema, a) => content(codecOf(schema).write({ a })).children[0].children[0];

afterEach(() => void vi.restoreAllMocks());

describe('roundingMode', () => {
  it.each([
    [1.1 * 1.1, 2, '1.21'],
    [1.005, 2, '1.01'],
    [-0.001, 2, '0.00'],
    ['-0.00', 2, '0.00'],
    [-0.4, 0, '0'],
    ['.5', 0, '1'],
    ['+99.995', 2, '+100.00'],
    ['5e-3', 2, '0.01'],
    [new Decimal('12345678901234567890.125'), 2, '12345678901234567890.13'],
    [7n, 2, '7.00'],
    ['n/a', 2, 'n/a'],
  ])('writes %s to %i decimals as %s', (value, digits, text) => {
    const type = typeof value === 'number' ? 'number' : 'string';
    expect(written({ type, xml: xmlOf(digits, 'halfExpand') }, value)).toBe(text);
  });

  it.each(Object.keys(MODES))('rounds as decimal.js does under %s', async (mode) => {
    // Few digits, so that ties, carries and zeros are common.
    const run = fc.string({ unit: fc.constantFrom(...'0045599'), minLength: 1, maxLength: 6 });
    const text = fc
      .tuple(fc.constantFrom('', '-'), fc.constantFrom('0', '1', '8', '99', '9'.repeat(25)), run)
      .map(([sign, whole, fraction]) => `${sign}${whole}.${fraction}`);
    const double = fc.double({ noNaN: true, noDefaultInfinity: true });
    await fc.assert(
      fc.property(fc.oneof(text, text.map(Number), double), fc.nat(4), (value, digits) => {
        const expected = new Decimal(value).toFixed(digits, MODES[mode]);
        expect(written({ type: typeof value, xml: xmlOf(digits, mode) }, value)).toBe(
          expected.replace(/^-(?=[0.]+$)/, ''),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('reaches the members of a union and the items of a list', () => {
    const xml = xmlOf(2, 'halfExpand');
    const [flag, number] = [{ type: 'boolean' }, { type: 'number' }];
    expect(written({ oneOf: [flag, number], xml }, 1.005)).toBe('1.01');
    expect(written({ oneOf: [flag, { ...number, xml }] }, 1.005)).toBe('1.01');
    expect(
      written({ type: 'array', items: number, xml: { ...xml, 'x-list': true } }, [1.005, 2]),
    ).toBe('1.01 2.00');
  });

  it.each([
    [{ ...CENTS, roundingMode: 'halfUp' }, Number, /must be one of ceil, .*not "halfUp"/],
    [{ roundingMode: 'ceil' }, Number, /needs fractionDigits/],
    [CENTS, Boolean, /is for a number/],
    [CENTS, Decimal, /is for a number/],
  ])('stops start-up for %j on %o', async (options: any, type, message) => {
    class Bill {
      @XmlElement(options) @ApiProperty({ type }) total: unknown;
    }
    @Controller()
    class Bills {
      @Get() @ApiXmlResponse({ type: Bill }) get() {}
    }
    const start = createApp('express', { controllers: [Bills] }).then(({ app }) => app.init());
    await expect(start).rejects.toThrow('Bill.total: roundingMode');
    await expect(start).rejects.toThrow(message);
  });
});

class Fee {
  @XmlText(CENTS) amount: Decimal;
}
@XmlRoot('bill')
class Bill {
  @XmlAttribute(CENTS) tax: number;
  @XmlElement(CENTS) @ApiProperty({ type: [Number] }) line: number[];
  @XmlElement() fee: Fee;
}
@XmlRoot('loose')
class Loose {
  @XmlAttribute({ fractionDigits: 2 }) tax: number;
  @XmlElement({ fractionDigits: 2 }) @ApiProperty({ type: [Number] }) line: number[];
  @XmlElement({ fractionDigits: 2 }) exact: number;
}
@XmlRoot('owed')
class Owed {
  @XmlText({ fractionDigits: 0 }) amount: string;
}
const BILL = { tax: 1.005, line: [1.1 * 1.1, -0.001], fee: { amount: new Decimal('2.675') } };
const LOOSE = { tax: 1.005, line: [1.1 * 1.1, 0.125], exact: 1.25 };
const placesIn = (logs) =>
  logs.map((line) => /^(\S+) .*roundingMode.*\[extra-decimals\]$/.exec(line)?.[1]);

const folder = scratch({
  'bill.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="bill"><complexType>
    <attribute name="tax"><simpleType><restriction base="decimal">
      <fractionDigits value="2"/>
    </restriction></simpleType></attribute>
  </complexType></element></schema>`,
});

@Controller()
class Bills {
  @Get('bill') @ApiXmlResponse({ type: Bill }) bill() {
    return BILL;
  }
  @Get('loose') @ApiXmlResponse({ type: Loose }) loose() {
    return LOOSE;
  }
  @Get('owed') @ApiXmlResponse({ status: 409, type: Owed }) owed() {
    throw new ConflictException({ amount: '1.5' });
  }
  @Post() @ApiXmlBody({ type: Bill, xsd: join(folder, 'bill.xsd'), example: { tax: 1 } }) add(
    @Body() bill: Bill,
  ) {
    return bill;
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  it('rounds only the XML, as the published document does', async () => {
    const api = await serve(adapter, { controllers: [Bills] });
    const { text } = await api.get('/bill', XML);
    expect(text).toBe('<bill tax="1.01"><line>1.21</line><line>0.00</line><fee>2.68</fee></bill>');
    expect(xsdErrors(createXmlCodec(Bill).xsd(), text)).toEqual([]);
    expect((await api.get('/bill')).json().tax).toBe(1.005);
    expect(api.logs).toEqual([]);

    for (const openapi of ['3.0.0', '3.1.0']) {
      const { paths, components } = api.document(openapi);
      const { schema } = paths['/bill'].get.responses[200].content['application/xml'];
      const codec = createXmlCodec(schema, { ...components, openapi, declaration: false });
      expect(codec.write(BILL)).toBe(text);
    }
  });

  it('does not round a JSON body past the XSD', async () => {
    const api = await serve(adapter, { controllers: [Bills] });
    expect((await api.post('/', '<bill tax="1.005"/>')).status).toBe(400);
    expect((await api.postJson('/', { tax: 1.005 })).status).toBe(400);
    expect((await api.postJson('/', { tax: 1.5 })).json().tax).toBe(1.5);
  });

  it('keeps extra decimals without a mode, and warns once for each place', async () => {
    const api = await serve(adapter, { controllers: [Bills] });
    for (let count = 0; count < 2; count++) {
      expect((await api.get('/loose', XML)).text).toContain('<line>1.2100000000000002</line>');
      expect((await api.get('/owed', XML)).text).toBe('<owed>1.5</owed>');
    }
    expect(placesIn(api.logs)).toEqual(['Loose.tax', 'Loose.line', 'Owed.amount']);
  });

  it('is silent under ignoreWarnings', async () => {
    const xml = { ignoreWarnings: ['extra-decimals'] };
    const api = await serve(adapter, { controllers: [Bills], xml });
    expect((await api.get('/loose', XML)).status).toBe(200);
    expect(api.logs).toEqual([]);
  });
});

it('warns once for each place in a codec', () => {
  const warn = vi.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
  const codec = createXmlCodec(Loose);
  codec.write(LOOSE);
  codec.encode(LOOSE);
  expect(placesIn(warn.mock.calls.flat())).toEqual(['Loose.tax', 'Loose.line']);
});
