// One order, as editors, Windows and other platforms save it.
import { Body, Controller, Post } from '@nestjs/common';
import iconv from 'iconv-lite';
import { ApiXmlBody } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { NewOrder } from '../../../sample/orders/order.dto.js';
import { ADAPTERS, serve } from '../../support/app.js';

@Controller()
class OrdersController {
  @Post('orders')
  @ApiXmlBody({ type: NewOrder })
  place(@Body() order: NewOrder) {
    return order;
  }
}

const order = (encoding = 'UTF-8') => `<?xml version="1.0" encoding="${encoding}"?>
<order xmlns="urn:example:orders">
  <customer>buyer@example.com</customer>
  <lines>
    <line product="1"
      quantity="2"/>
  </lines>
  <note>Café Müller
5 €</note>
</order>
`;

describe.each(ADAPTERS)('on %s', (adapter) => {
  let api;
  beforeAll(async () => {
    api = await serve(adapter, { controllers: [OrdersController] });
  });

  it.each([
    ['a byte-order mark', `\uFEFF${order()}`],
    ['UTF-16', iconv.encode(order('UTF-16'), 'utf16le', { addBOM: true })],
    ['a Windows code page', iconv.encode(order('Windows-1252'), 'cp1252')],
    ['Windows line ends', order().replaceAll('\n', '\r\n')],
    ['old Mac line ends', order().replaceAll('\n', '\r')],
    ['mixed line ends', order().replaceAll('>\n', '>\r\n')],
    ['no last line end', order().trimEnd()],
    ['blank lines around it', `\r\n${order()}  \n\n`],
  ])('reads an order with %s', async (_, body) => {
    expect((await api.post('/orders', body)).json()).toEqual({
      customer: 'buyer@example.com',
      lines: [{ productId: 1, quantity: 2 }],
      note: 'Café Müller\n5 €',
    });
  });

  it.each([
    [
      'an undeclared code page',
      iconv.encode(order(), 'cp1252'),
      /not valid UTF-8.*line 8, column 12/,
    ],
    ['a declaration in capitals', order().replace('<?xml', '<?XML'), /in lower case/],
    ['an element in capitals', order().replaceAll('note>', 'NOTE>'), /<NOTE> where .*<note>/],
    ['only blanks', ' \r\n', /empty/],
  ])('names the cause for %s', async (_, body, cause) => {
    const reply = await api.post('/orders', body);
    expect(reply.status).toBe(400);
    expect(String(reply.json().message)).toMatch(cause);
  });
});
