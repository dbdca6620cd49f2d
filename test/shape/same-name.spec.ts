import { Controller, Get } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import {
  ApiXmlResponse,
  createXmlCodec,
  XmlAttribute,
  XmlElement,
  XmlList,
  XmlRoot,
} from 'nestjs-xml';
import { expect, it } from 'vitest';
import { createApp } from '../support/app.js';

@XmlRoot('post')
class Post {
  @XmlAttribute() id: number;
}

function boardWith(open: PropertyDecorator, closed: PropertyDecorator) {
  class Board {
    @open @ApiProperty({ type: [Post] }) open: Post[];
    @closed @ApiProperty({ type: [Post] }) closed: Post[];
  }
  return Board;
}
const plain = () => {};

it('names the cures for two lists of a class that has @XmlRoot', async () => {
  @Controller()
  class Boards {
    @Get() @ApiXmlResponse({ type: boardWith(plain, plain) }) get() {}
  }
  const { app } = await createApp('express', { controllers: [Boards] });
  await expect(app.init()).rejects.toThrow(
    'Board.closed: Board.open is already the element <post>. Put each list in an element of its own with @XmlList({ wrapper }), or give its items another name with @XmlList({ item }).',
  );
});

it.each([
  [{ wrapper: true }, '<closed><post id="2"/></closed>'],
  [{ item: 'old' }, '<old id="2"/>'],
])('tells the lists apart with %j', (options, closed) => {
  const codec = createXmlCodec(boardWith(plain, XmlList(options)), { declaration: false });
  const value = { open: [{ id: 1 }], closed: [{ id: 2 }] };
  const xml = `<Board><post id="1"/>${closed}</Board>`;
  expect([codec.write(value), codec.read(xml)]).toEqual([xml, value]);
});

class Elements {
  @XmlElement('x') a: string;
  @XmlElement('x') b: string;
}
class Attributes {
  @XmlAttribute('x') a: string;
  @XmlAttribute('x') b: string;
}
class ListFirst {
  @ApiProperty({ type: [Post] }) posts: Post[];
  @ApiProperty() post: string;
}

it.each([
  [Elements, "another name, as in @XmlElement('name')"],
  [Attributes, "another name, as in @XmlAttribute('name')"],
  [ListFirst, 'of its own with @XmlList({ wrapper })'],
  [boardWith(XmlList({ wrapper: 'x' }), XmlList({ wrapper: 'x' })), 'around the list another name'],
])('names the cure that fits %o', (type, cure) => {
  expect(() => createXmlCodec(type as any)).toThrow(cure);
});
