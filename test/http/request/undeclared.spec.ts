import { Body, Controller, Logger, Post, UseGuards } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import {
  ApiXmlBody,
  createXmlCodec,
  ParseXmlPipe,
  XmlElement,
  XmlIgnore,
  XmlList,
  XmlModule,
  XmlRoot,
  XmlText,
} from 'nestjs-xml';
import { describe, expect, it, vi } from 'vitest';
import { ADAPTERS, createApp, serve } from '../../support/app.js';
import { SHAPES } from '../../support/shapes.js';

const Z = 'xmlns:z="urn:z"';
const XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

class Caption {
  @XmlText() text: string;
}

@XmlRoot('o')
class Order {
  @ApiPropertyOptional() text?: string;
  @ApiPropertyOptional() price?: number;
  @ApiPropertyOptional() caption?: Caption;
  @XmlElement('Ref') @ApiPropertyOptional() reference?: string;
  @XmlIgnore() @ApiPropertyOptional() secret?: string;
  @XmlList({ wrapper: 'tags', item: 'tag' })
  @ApiPropertyOptional({ type: [String] })
  tags?: string[];
  @ApiProperty({ type: 'object', additionalProperties: { type: 'string' } }) prop?: object;
  @ApiProperty({ type: 'object', additionalProperties: true }) free?: object;
}

function start(adapter, route = {}, xml = {}) {
  @Controller()
  class Orders {
    @Post()
    @UseGuards({ canActivate: (context) => !context.switchToHttp().getRequest().headers.deny })
    @ApiXmlBody({ type: Order, ...route })
    place(@Body() order: object) {
      return order;
    }
  }
  return serve(adapter, { controllers: [Orders], xml });
}

const DROPPED: [content: string, value: object, paths: string[]][] = [
  ['<price currency="JPY">300</price>', { price: 300 }, ['/o/price/@currency']],
  ['<text xml:lang="de">a</text>', { text: 'a' }, ['/o/text/@xml:lang']],
  [
    '<tags total="90" next="p2"><tag>a</tag></tags>',
    { tags: ['a'] },
    ['/o/tags/@total', '/o/tags/@next'],
  ],
  [
    '<tags><tag id="1">a</tag><tag id="2">b</tag></tags>',
    { tags: ['a', 'b'] },
    ['/o/tags/tag[1]/@id'],
  ],
  [`<prop><a/><z:colour ${Z}/></prop>`, { prop: { a: '' } }, ['/o/prop/z:colour']],
  [`<price>1</price><z:note ${Z}>a</z:note>`, { price: 1 }, ['/o/z:note']],
  [`<text>a<z:mark ${Z}/></text>`, { text: 'a' }, ['/o/text/z:mark']],
  ['<secret>a</secret>', {}, ['/o/secret']],
  ['<Ref>a</Ref><reference>b</reference>', { reference: 'a' }, ['/o/reference']],
  [`<free><a z:b="1" ${Z}>x</a></free>`, { free: { a: 'x' } }, ['/o/free/a/@z:b']],
  [`<free><a b="1" xsi:nil="true" ${XSI}/></free>`, { free: { a: null } }, ['/o/free/a/@b']],
];

describe.each(ADAPTERS)('%s', (adapter) => {
  it.each(DROPPED)('warns once of what it drops from %s', async (content, value, paths) => {
    const api = await start(adapter);
    for (let count = 0; count < 2; count++)
      expect((await api.post('/', `<o>${content}</o>`)).json()).toEqual(value);
    expect(api.logs.map((line) => /\((\/.*)\)\./.exec(line)?.[1])).toEqual(paths);
  });

  it("refuses the same under 'reject', and also what it would keep", async () => {
    const api = await start(adapter, {}, { undeclared: 'reject' });
    const kept = ['<extra>a</extra>', {}, ['/o/extra']] as const;
    for (const [content, , [path]] of [...DROPPED, kept]) {
      const { statusCode, message } = (await api.post('/', `<o>${content}</o>`)).json();
      expect([statusCode, message]).toEqual([400, expect.stringContaining(`(${path},`)]);
    }
    expect(api.logs).toEqual([]);
  });
});

it('names the route, the place and both cures', async () => {
  const api = await start('express');
  await api.post('/', '<o><price currency="JPY">300</price></o>');
  expect(api.logs).toEqual([
    'Orders.place dropped the attribute "currency" (/o/price/@currency). To keep it, declare its element as a class that has an @XmlAttribute() for it. To refuse such documents, set undeclared: \'reject\'. [dropped-node]',
  ]);
});

it('logs only so many places, however long and many the names are', async () => {
  const api = await start('express');
  for (let count = 0; count < 30; count++)
    await api.post('/', `<o><price a${count}${'a'.repeat(5000)}="">1</price></o>`);
  expect(api.logs).toHaveLength(20);
  expect(api.logs.at(-1)).toContain('no more are logged');
  expect(Math.max(...api.logs.map(({ length }) => length))).toBeLessThan(500);
});

it('logs nothing for a body that is refused, or when told not to', async () => {
  const api = await start('express');
  expect((await api.post('/', '<o><price a="">1</price></o>', { deny: '1' })).status).toBe(403);
  expect((await api.post('/', '<o><price a="">x</price></o>')).status).toBe(400);
  const quiet = await start('express', {}, { ignoreWarnings: ['dropped-node'] });
  expect((await quiet.post('/', '<o><price a="">1</price></o>')).status).toBe(201);
  expect([...api.logs, ...quiet.logs]).toEqual([]);
});

it("allows XML Schema's own attributes, and warns only of a type that says something", async () => {
  const api = await start('express', { undeclared: 'reject' });
  const xsd = 'xmlns:xsd="http://www.w3.org/2001/XMLSchema"';
  const hints = `<o ${XSI} ${xsd} xsi:schemaLocation="a b" xsi:type="orderType"><text xsi:type="xsd:string" xsi:nil="false">a</text></o>`;
  expect((await api.post('/', hints)).json()).toEqual({ text: 'a' });
  expect(api.logs).toEqual([]);
  expect((await api.post('/', `<o ${XSI} xsi:type="RushOrder"/>`)).status).toBe(201);
  expect((await api.post('/', `<o ${XSI} xsi:nil="maybe"/>`)).status).toBe(201);
  expect(api.logs).toEqual([
    expect.stringMatching(/\/o\/@xsi:type.* discriminator\. \[/),
    expect.stringContaining('/o/@xsi:nil'),
  ]);
});

it("puts a route's option in place of the module's, and leaves JSON alone", async () => {
  const keeps = await start('express', { undeclared: 'keep' }, { undeclared: 'reject' });
  expect((await keeps.post('/', '<o><a>1</a></o>')).json()).toEqual({ a: '1' });
  const rejects = await start('express', { undeclared: 'reject' });
  expect((await rejects.post('/', '<o><a>1</a></o>')).status).toBe(400);
  expect((await rejects.postJson('/', { a: '1' })).json()).toEqual({ a: '1' });
});

it.each(SHAPES.filter(({ of }) => of.type))("reads $name under 'reject'", ({ of, xml }) => {
  const read = (undeclared) => createXmlCodec(of.type, { root: of.root, undeclared }).read(xml);
  expect(read('reject')).toEqual(read('keep'));
});

it('does the same in a codec and in ParseXmlPipe', async () => {
  const xml = '<o><price currency="JPY">300</price></o>';
  const warn = vi.spyOn(Logger.prototype, 'warn').mockImplementation(() => {});
  const [codec, pipe] = [createXmlCodec(Order), new ParseXmlPipe(Order)];
  for (let count = 0; count < 2; count++)
    expect([codec.read(xml), await pipe.transform(xml)]).toEqual([{ price: 300 }, { price: 300 }]);
  expect(warn.mock.calls.map(([line]) => line.split(' (')[0])).toEqual([
    'createXmlCodec dropped the attribute "currency"',
    'ParseXmlPipe dropped the attribute "currency"',
  ]);
  warn.mockRestore();

  const options = { undeclared: 'reject' } as const;
  const code = expect.objectContaining({ code: 'undeclared' });
  expect(() => createXmlCodec(Order, options).read(xml)).toThrow(code);
  await expect(new ParseXmlPipe(Order, options).transform(xml)).rejects.toMatchObject({
    status: 400,
    cause: code,
  });
});

it('stops start-up for any other value', async () => {
  const options: any = { undeclared: 'drop' };
  const message = /"undeclared" must be "keep" or "reject"/;
  expect(() => start('express', options)).toThrow(message);
  expect(() => createXmlCodec(Order, options)).toThrow(message);
  expect(() => new ParseXmlPipe(Order, options)).toThrow(message);
  const imports = [XmlModule.forRoot(options)];
  await expect(createApp('express', { xml: false, imports })).rejects.toThrow(message);
});

describe('markup inside a text', () => {
  it('joins a string around a declared child, but not a number', () => {
    const read = (type) =>
      createXmlCodec({
        type: 'object',
        properties: { text: { type, xml: { 'x-nodeType': 'text' } }, b: { type: 'string' } },
        xml: { name: 'a' },
      }).read('<a>1<b>x</b>2</a>');
    expect(read('string')).toEqual({ text: '12', b: 'x' });
    expect(() => read('integer')).toThrow('Found a second text, "2"');
  });

  it.each([
    '<text>Do <b>not</b> ship</text>',
    `<text>Do <z:b ${Z}>not</z:b> ship</text>`,
    `<text><z:b ${Z}>Do not</z:b> ship</text>`,
    `<text>Ship <z:b ${Z}><z:i>never</z:i></z:b></text>`,
    `<text>Do<z:br ${Z}/>ship</text>`,
    `<price>1<z:br ${Z}/>2</price>`,
    '<caption>Do <b>not</b> ship</caption>',
    '<caption>Do <b/><!-- --> <i/><![CDATA[ship]]></caption>',
    '<caption>Do <text>not</text></caption>',
    `<free><a>Do <z:b ${Z}>not</z:b> ship</a></free>`,
  ])('is refused in %s', async (content) => {
    const api = await start('express');
    expect((await api.post('/', `<o>${content}</o>`)).json()).toMatchObject({
      statusCode: 400,
      message: expect.stringContaining('raw: true'),
    });
  });

  it.each([
    ['<caption>Ship<b>now</b> </caption>', { caption: { text: 'Ship ', b: 'now' } }],
    ['<free><a>Ship<b>now</b> </a></free>', { free: { a: { '#text': 'Ship ', b: 'now' } } }],
    [
      '<free><a>Do <b>not</b> ship</a></free>',
      { free: { a: { '#text': ['Do ', ' ship'], b: 'not' } } },
    ],
  ])('is read where no words are lost or joined: %s', async (content, value) => {
    const api = await start('express');
    expect((await api.post('/', `<o>${content}</o>`)).json()).toEqual(value);
  });
});
