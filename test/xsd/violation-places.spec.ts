import { join } from 'node:path';
import { Body, Controller, Post } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, createXmlCodec, XmlElement, XmlRoot } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { createApp, serve } from '../support/app.js';
import { scratch } from '../support/scratch.js';

class Line {
  @ApiProperty() sku: string;
  @ApiProperty({ maximum: 9 }) qty: number;
}

@XmlRoot('order', { namespace: 'urn:orders' })
class Order {
  @ApiProperty() id: string;
  @XmlElement({ namespace: 'urn:lines', prefix: 'l' }) @ApiProperty({ type: [Line] }) line: Line[];
  @ApiProperty({ type: [Line] }) extra: Line[];
}

function controllerWith(xsd) {
  @Controller()
  class Orders {
    @Post() @ApiXmlBody({ type: Order, xsd }) add(@Body() _order: Order) {}
  }
  return Orders;
}

describe('the violations of an XSD with a default namespace', () => {
  const lines = [1, 10].map((qty) => ({ sku: 'a', qty }));
  let api, xsd;
  beforeAll(async () => {
    const files = createXmlCodec(Order).xsd();
    xsd = join(scratch(files), Object.keys(files)[0]);
    api = await serve('express', { controllers: [controllerWith(xsd)] });
  });

  it('have paths with the names of the elements', async () => {
    const { message } = (await api.postJson('/', { id: '1', line: lines, extra: lines })).json();
    expect(message.map((each) => /\((\/.*)\)$/.exec(each)[1])).toEqual([
      '/order/l:line[2]/qty',
      '/order/extra[2]/qty',
    ]);
    const codec = createXmlCodec(Order, { xsd });
    await expect(
      codec.parse(codec.write({ id: '1', line: [], extra: lines })),
    ).rejects.toMatchObject({
      path: '/order/extra[2]/qty',
    });
  });

  it('do not count an element of the same name that has a prefix', async () => {
    @XmlRoot('stock', { namespace: 'urn:orders' })
    class Stock {
      @XmlElement('qty', { namespace: 'urn:lines', prefix: 'l' })
      @ApiProperty({ type: [Number] })
      ordered: number[];
      @ApiProperty({ maximum: 9 }) qty: number;
    }
    const files = createXmlCodec(Stock).xsd();
    const codec = createXmlCodec(Stock, { xsd: join(scratch(files), Object.keys(files)[0]) });
    await expect(codec.parse(codec.write({ ordered: [1, 2], qty: 10 }))).rejects.toMatchObject({
      path: '/stock/qty',
    });
  });

  it('say which root was expected', async () => {
    const { message } = (await api.post('/', '<order><id>1</id></order>')).json();
    expect(message.at(-1)).toMatch(/^Wrong root.*urn:orders/);
  });
});

it('names the route and the cure for a missing XSD that the app would also publish', async () => {
  const options = { xml: { xsd: { path: '/schemas' } }, controllers: [controllerWith('no.xsd')] };
  await expect(createApp('express', options).then(({ app }) => app.init())).rejects.toThrow(
    /Orders\.add.*There is no file at .*no\.xsd.*"assets"/,
  );
});
