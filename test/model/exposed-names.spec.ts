import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Post,
  UseInterceptors,
  ValidationPipe,
} from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Expose } from 'class-transformer';
import { ApiXmlBody, ApiXmlResponse, XmlAttribute, XmlElement, XmlList, XmlText } from 'nestjs-xml';
import { verifyXmlDocument } from 'nestjs-xml/testing';
import { beforeAll, expect, it } from 'vitest';
import { serve, XML } from '../support/app.js';

class User {
  @XmlAttribute() @Expose({ name: 'user_id' }) id: number;
  @XmlElement('nick', { cdata: true }) @Expose({ name: 'nick_name' }) nickName: string;
  @XmlList({ wrapper: 'tags', item: 'tag' })
  @ApiProperty({ type: [String] })
  @Expose({ name: 'tag_list' })
  tags: string[];
}
class Note {
  @XmlText() @Expose({ name: 'note_text' }) text: string;
}

let got;
const pipe = new ValidationPipe({ transform: true });

@Controller()
class Users {
  @Post('serialized')
  @UseInterceptors(ClassSerializerInterceptor)
  @ApiXmlBody({ type: User })
  @ApiXmlResponse({ type: User })
  serialized(@Body(pipe) user: User) {
    return (got = user);
  }
  @Post('plain') @ApiXmlBody({ type: User }) @ApiXmlResponse({ type: User }) plain(
    @Body() user: User,
  ) {
    return (got = user);
  }
  @Post('note')
  @UseInterceptors(ClassSerializerInterceptor)
  @ApiXmlBody({ type: Note })
  @ApiXmlResponse({ type: Note })
  note(@Body(pipe) note: Note) {
    return (got = note);
  }
}

let app;
beforeAll(async () => {
  app = await serve('express', { controllers: [Users] });
});

const children = '<nick><![CDATA[a]]></nick><tags><tag>b</tag></tags>';
const user = { id: 7, nickName: 'a', tags: ['b'] };

it.each([
  ['/serialized', `<User user_id="7">${children}</User>`, user],
  ['/plain', `<User id="7">${children}</User>`, user],
  ['/note', '<Note>hi</Note>', { text: 'hi' }],
])('%s reads and writes a property that @Expose renames', async (path, xml, value) => {
  expect((await app.post(path, xml, XML)).text).toBe(xml);
  expect({ ...got }).toEqual(value);
});

it('shows the exposed name in examples', () => {
  const document = app.document();
  verifyXmlDocument(document);
  const { example } = document.paths['/serialized'].post.requestBody.content['application/xml'];
  expect(example).toContain('<User user_id="1">');
});
