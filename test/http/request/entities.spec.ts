import { join } from 'node:path';
import { Body, Controller, Post, Req } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import {
  ApiXmlBody,
  createXmlCodec,
  ParseXmlPipe,
  XmlElement,
  XmlItems,
  XmlRoot,
} from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, serve } from '../../support/app.js';
import { drain } from '../../support/items.js';
import { scratch } from '../../support/scratch.js';
import { wellFormed } from '../../support/xml.js';

const folder = scratch({
  'feed.xsd': `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
    <xs:element name="feed"><xs:complexType><xs:sequence>
      <xs:element name="title" maxOccurs="unbounded"><xs:simpleType>
        <xs:restriction base="xs:string"><xs:length value="5"/></xs:restriction>
      </xs:simpleType></xs:element>
      <xs:any namespace="##other" processContents="skip" minOccurs="0"/>
    </xs:sequence></xs:complexType></xs:element></xs:schema>`,
});
const xsd = join(folder, 'feed.xsd');
const tolerate = ['entities'] as const;

@XmlRoot('feed')
class Feed {
  @ApiProperty({ type: [String] }) title: string[];
}
@XmlRoot('page')
class Page {
  @XmlElement({ raw: true }) @ApiProperty() body: string;
}

@Controller()
class Routes {
  @Post('typed') @ApiXmlBody({ type: Feed, tolerate }) typed(@Body() body: object) {
    return body;
  }
  @Post('raw-body') @ApiXmlBody({ type: Feed, tolerate, xsd }) rawBody(@Req() request: any) {
    return String(request.rawBody);
  }
  @Post('plain') @ApiXmlBody({ type: Feed }) plain(@Body() body: object) {
    return body;
  }
  @Post('strict') @ApiXmlBody({ type: Feed, tolerate: [] }) strict() {}
  @Post('untyped') @ApiXmlBody({ tolerate }) untyped(@Body() body: object) {
    return body;
  }
  @Post('xsd') @ApiXmlBody({ type: Feed, tolerate, xsd }) checked(@Body() body: object) {
    return body;
  }
  @Post('untyped-xsd') @ApiXmlBody({ tolerate, xsd }) untypedChecked(@Body() body: any) {
    return body.feed;
  }
  @Post('stream') @ApiXmlBody({ type: Feed, tolerate, stream: 'title' }) async stream(
    @XmlItems() items: any,
  ) {
    const { items: title, error } = await drain(items);
    if (error) throw error;
    return { title };
  }
  @Post('field') field(@Body('xml', new ParseXmlPipe(Feed, { tolerate })) feed: object) {
    return feed;
  }
}

const feedOf = (...titles) =>
  `<feed>${titles.map((title) => `\n<title>${title}</title>`).join('')}</feed>`;
const SENT = feedOf('R&D&nbsp;&euro;', '&AMP;lt;&NewLine;', '<![CDATA[&reg;]]>', '&nGt;&LT;a&GT;');
const VALUE = { title: ['R&D\u00a0€', '&lt;\n', '&reg;', '\u226b\u20d2<a>'] };

describe.each(ADAPTERS)('on %s', (adapter) => {
  let api;
  beforeAll(async () => {
    api = await serve(adapter, { controllers: [Routes] });
  });

  describe.each(['/typed', '/xsd', '/untyped-xsd', '/stream'])('%s', (path) => {
    it('reads entities and a bare "&"', async () => {
      expect((await api.post(path, SENT)).json()).toEqual(VALUE);
    });

    it('refuses an unknown name at its place in what was sent', async () => {
      const reply = await api.post(path, feedOf('&nbsp;& &bogus;'));
      expect(reply.status).toBe(400);
      expect(reply.text).toMatch(/undefined entity &(amp;)?bogus;.*line 2, column 16/);
    });
  });

  it('gives xml2js the same text, after a DOCTYPE that looks like the start of a comment', async () => {
    const xml = '<!DOCTYPE a SYSTEM "<!--&"><a b="&QUOT;&Tab;&">&Afr;&AMP;amp;&copy=</a>';
    expect((await api.post('/untyped', xml)).json()).toEqual({
      a: { $: { b: '"\t&' }, _: '\u{1d504}&amp;&copy=' },
    });
  });

  it('has the XSD check the characters that were read, on the lines that were sent', async () => {
    const reply = await api.post('/xsd', feedOf('&NewLine;'.repeat(5), '&mu;&'));
    expect(reply.json().message).toEqual([expect.stringMatching(/length of '2'.*\(line 3\)$/)]);
  });

  it("reports the XSD's violations where the reader refuses the body too", async () => {
    const reply = await api.post('/xsd', feedOf('&nbsp;<b/>'));
    expect(reply.json().message[0]).toMatch(/Element content is not allowed.*\(line 2\)$/);
  });

  it('leaves rawBody as it was sent', async () => {
    expect((await api.post('/raw-body', SENT)).text).toBe(SENT);
  });

  it('reads a field with ParseXmlPipe', async () => {
    expect((await api.postJson('/field', { xml: SENT })).json()).toEqual(VALUE);
  });

  it("takes the module's tolerance, unless the route has its own list", async () => {
    const tolerant = await serve(adapter, { controllers: [Routes], xml: { tolerate } });
    expect((await tolerant.post('/plain', SENT)).json()).toEqual(VALUE);
    expect((await tolerant.post('/strict', SENT)).status).toBe(400);
    expect((await api.post('/plain', SENT)).status).toBe(400);
  });

  it('documents the route as it does a strict one', () => {
    const { paths } = api.document();
    expect(paths['/typed'].post.requestBody).toEqual(paths['/plain'].post.requestBody);
  });
});

it("enforces a codec's XSD on the characters that were read", async () => {
  const codec = createXmlCodec(Feed, { tolerate, xsd });
  expect(await codec.parse(SENT)).toEqual(VALUE);
  await expect(codec.parse(feedOf('&NewLine;'.repeat(5), '&mu;&'))).rejects.toMatchObject({
    code: 'xsd-violation',
    line: 3,
  });
});

it('keeps a raw string as XML that can be written again', () => {
  const kept = '<![CDATA[&nbsp;&]]><!--&x;--><?p &?>&lt;';
  const page = createXmlCodec(Page, { tolerate }).read(
    `<page xmlns:p="urn:a&b"><body>R&D<p:a b="?x&y=&QUOT;">é&nbsp;&LT;${kept}</p:a>&</body></page>`,
  );
  expect(page.body).toBe(
    `R&amp;D<p:a xmlns:p="urn:a&amp;b" b="?x&amp;y=&#34;">é&#160;&#60;${kept}</p:a>&amp;`,
  );
  const strict = createXmlCodec(Page);
  expect(strict.read(wellFormed(strict.write(page)))).toEqual(page);
});
