import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Get,
  Post,
  UseInterceptors,
} from '@nestjs/common';
import { ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { ObjectId } from 'bson';
import { Transform } from 'class-transformer';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { createXmlCodec, XmlAttribute, XmlElement, XmlRoot, XmlText } from 'nestjs-xml';
import { describe, expect, it } from 'vitest';
import { ADAPTERS, serve, XML } from '../../support/app.js';
import { xsdErrors } from '../../support/xml.js';

const ID = '65f1a2b3c4d5e6f708192a3b';

@XmlRoot('invoice')
class Invoice {
  @XmlAttribute() key: ObjectId;
  @ApiProperty() _id: ObjectId;
  @ApiProperty() total: Decimal;
  @ApiProperty() issued: DateTime;
}
const invoice = {
  key: new ObjectId(ID),
  _id: new ObjectId(ID),
  total: new Decimal('19.90'),
  issued: DateTime.fromISO('2031-04-05T06:07:08Z', { zone: 'utc' }),
};
const INVOICE = `<invoice key="${ID}"><_id>${ID}</_id><total>19.9</total><issued>2031-04-05T06:07:08.000Z</issued></invoice>`;

class Author {
  @XmlAttribute() name: string = 'Al';
}
class Fee {
  @XmlText() amount: number;
}
@XmlRoot('post')
class Article {
  @XmlAttribute() editor: string;
  @ApiProperty() owner: string;
  @ApiProperty() @Transform(({ value }) => value.name) author: Author;
  @ApiProperty() reviewer: Author;
  @ApiProperty({ type: [String] }) tag: string[];
  @ApiProperty() fee: Fee;
  @XmlElement({ flatten: true }) audit: Fee;
}
const misfits: [object, string, string][] = [
  [{ owner: { id: 7 } }, '<owner><id>7</id></owner>', 'Article.owner'],
  [{ author: new Author() }, '<author>Al</author>', 'Article.author'],
  [
    { reviewer: [new Author(), new Author()] },
    '<reviewer name="Al"/><reviewer name="Al"/>',
    'Article.reviewer',
  ],
  [{ tag: 'a' }, '<tag>a</tag>', 'Article.tag'],
  [{ editor: { id: 7 } }, '<entry key="editor"><id>7</id></entry>', 'Article.editor'],
  [{ fee: { amount: { cents: 5 } } }, '<fee><cents>5</cents></fee>', 'Fee.amount'],
  [{ audit: 'x' }, '<audit>x</audit>', 'audit'],
];
let current;

@Controller()
class Routes {
  @Get('invoice') @ApiOkResponse({ type: Invoice }) invoice() {
    return invoice;
  }
  @Post('invoice') take(@Body() body: Invoice) {
    return body;
  }
  @Get('post')
  @UseInterceptors(ClassSerializerInterceptor)
  @ApiOkResponse({ type: Article })
  post() {
    return Object.assign(new Article(), current);
  }
  @Get('posts') @ApiOkResponse({ type: Author }) list() {
    return [{ name: 'Al' }];
  }
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  const start = () => serve(adapter, { controllers: [Routes], xml: { routes: 'all' } });

  it('writes and reads ids, decimals and dates as JSON has them', async () => {
    const { get, post } = await start();
    expect((await get('/invoice', XML)).text).toBe(INVOICE);
    expect((await post('/invoice', INVOICE)).json()).toEqual((await get('/invoice')).json());
  });

  it('writes what belies its type as JSON has it, and warns once for each property', async () => {
    const { get, logs } = await start();
    for (const [value, xml, where] of misfits) {
      current = { author: { name: undefined }, ...value };
      for (let turn = 0; turn < 2; turn++)
        expect((await get('/post', XML)).text).toBe(`<post>${xml}</post>`);
      expect(logs.splice(0)).toEqual([
        expect.stringContaining(`${where} is written as JSON has it`),
      ]);
    }
    expect((await get('/posts', XML)).text).toBe('<Author><item><name>Al</name></item></Author>');
  });
});

it('keeps the codec strict, but for value types', () => {
  const codec = createXmlCodec(Invoice, { declaration: false });
  expect(codec.write(invoice)).toBe(INVOICE);
  expect(xsdErrors(codec.xsd(), INVOICE)).toEqual([]);
  for (const [value] of misfits.filter(([each]) => !('author' in each)))
    expect(() => createXmlCodec(Article).write(value)).toThrow(
      /^Cannot write post\.\w+.* the schema declares/,
    );
});
