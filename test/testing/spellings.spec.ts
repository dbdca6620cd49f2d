import { Body, Controller, Post } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse, XmlAttribute, XmlRoot } from 'nestjs-xml';
import { verifyXmlDocument, verifyXmlResponse } from 'nestjs-xml/testing';
import { expect, it } from 'vitest';
import { serve, XML } from '../support/app.js';

@XmlRoot('fee')
class Fee {
  @XmlAttribute({ fractionDigits: 2, roundingMode: 'halfExpand' }) amount: number;
  @XmlAttribute({ timeZone: 'Europe/Warsaw' }) at: Date;
}

const feeOf = (amount, at = '2031-04-05T10:00:00') => `<fee amount="${amount}" at="${at}"/>`;

@Controller()
class Fees {
  @Post()
  @ApiXmlBody({ type: Fee, example: feeOf('1.005') })
  @ApiXmlResponse({ type: Fee })
  add(@Body() fee: Fee) {
    return fee;
  }
}

it('holds a reply, but no request, to its roundingMode, and a timestamp to its time', async () => {
  const api = await serve('express', { controllers: [Fees] });
  const document = api.document();
  const verify = (body) =>
    verifyXmlResponse(document, { method: 'POST', path: '/', status: 201, body });
  verifyXmlDocument(document);
  verify((await api.post('/', feeOf('1.005'), XML)).text);
  expect(() => verify(feeOf('1.005'))).toThrow('1.005 is not rounded to 2 decimals (/fee/@amount)');
  expect(() => verify(feeOf('0.0000001'))).toThrow('0.0000001 is not rounded');
  expect(() => verify(feeOf('1.00', '2031-04-05'))).toThrow('Expected a date with a time');
});
