import { Body, Controller, Post } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, XmlList, XmlRoot } from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve } from '../support/app.js';
import { compileCSharp, here } from './tools.js';

const CONTRACT = 'http://schemas.datacontract.org/2004/07/Shop';
const ARRAYS = {
  namespace: 'http://schemas.microsoft.com/2003/10/Serialization/Arrays',
  prefix: 'a',
};

@XmlRoot({ naming: 'pascal', wrapLists: true })
class DotNet {}

@XmlRoot('Line')
class Line extends DotNet {
  @ApiProperty() productName: string;
  @ApiProperty() quantity: number;
}

@XmlRoot('Entry')
class Entry extends DotNet {
  @ApiProperty() key: string;
  @ApiProperty() value: number;
}

@XmlRoot('Order')
class PlainOrder extends DotNet {
  @ApiProperty({ type: [Line] }) lines: Line[];
  @ApiProperty({ type: String, nullable: true }) note: string | null;
  @ApiProperty({ type: [Entry] }) stock: Entry[];
  @XmlList({ item: 'string' }) @ApiProperty({ type: [String] }) tags: string[];
}

@XmlRoot('KeyValueOfstringint', { ...ARRAYS, qualifyChildren: true })
class Pair extends Entry {}

// DataContractSerializer skips a member that is out of alphabetical order.
@XmlRoot('Order', { namespace: CONTRACT })
class ContractOrder extends DotNet {
  @ApiProperty({ type: [Line] }) lines: Line[];
  @ApiProperty({ type: String, nullable: true }) note: string | null;
  @ApiProperty({ type: [Pair] }) stock: Pair[];

  @XmlList({ item: { name: 'string', ...ARRAYS } })
  @ApiProperty({ type: [String] })
  tags: string[];
}

let client;
beforeAll(async () => {
  client = await compileCSharp([here('DotNetClient.cs')], ['System.Runtime.Serialization']);
});

describe.each(ADAPTERS)('on %s', (adapter) => {
  it.each([
    ['DataContractSerializer', ContractOrder],
    ['XmlSerializer', PlainOrder],
  ])('%s posts lists and a dictionary, and reads the reply', async (serializer, type) => {
    const received = [];

    @Controller()
    class Orders {
      @Post()
      @ApiXmlBody({ type })
      @ApiXmlResponse({ status: 201, type })
      place(@Body() order: object) {
        received.push(order);
        return {
          tags: ['a < b', 'größer'],
          stock: [
            { value: 12, key: 'south & east' },
            { value: -1, key: '010' },
          ],
          note: 'Thank you',
          lines: [{ quantity: 5, productName: 'Bulb' }],
        };
      }
    }
    const api = await serve(adapter, { controllers: [Orders], xml: { declaration: true } });
    const printed = await client(serializer, api.url);

    expect(received).toEqual([
      {
        lines: [
          { productName: 'Lamp & <shade>', quantity: 2 },
          { productName: 'Crème', quantity: 1 },
        ],
        note: null,
        stock: [
          { key: 'north hall', value: 3 },
          { key: '007', value: 0 },
        ],
        tags: ['gift', '042'],
      },
    ]);
    expect(printed.trim().split('\n')).toEqual([
      'line Bulb x 5',
      'note Thank you',
      'stock south & east = 12',
      'stock 010 = -1',
      'tag a < b',
      'tag größer',
    ]);
    expect(api.logs).toEqual([]);
  });
});
