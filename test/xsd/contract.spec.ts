import { join } from 'node:path';
import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import {
  ApiXmlBody,
  ApiXmlResponse,
  createXmlCodec,
  rawXml,
  XmlElement,
  XmlRoot,
} from 'nestjs-xml';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, createApp, serve, XML, XML_TYPE } from '../support/app.js';
import { Product } from '../support/product.js';
import { scratch } from '../support/scratch.js';
import { xsdErrors } from '../support/xml.js';

const schema = (inside) =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">\n${inside}</xs:schema>`;
const folder = scratch({
  'line.xsd':
    schema(`<xs:include schemaLocation="types/code.xsd"/><xs:element name="line"><xs:complexType><xs:sequence>
    <xs:element name="code" type="Code"/><xs:element name="qty" type="xs:positiveInteger"/></xs:sequence></xs:complexType></xs:element>`),
  'types/code.xsd': schema(
    '<xs:simpleType name="Code"><xs:restriction base="xs:string"><xs:length value="2"/></xs:restriction></xs:simpleType>',
  ),
  'unknown-type.xsd': schema('<xs:element name="a" type="Missing"/>'),
  'remote.xsd': schema('<xs:include schemaLocation="http://partner.invalid/a.xsd"/>'),
});
const xsd = join(folder, 'line.xsd');

@XmlRoot('line')
class Line {
  @ApiProperty() code: string;
  @ApiProperty() qty: number;
}
@XmlRoot('note', { namespace: 'urn:a' })
class Note {
  @XmlElement({ namespace: 'urn:b' })
  @ApiProperty({ minLength: 2, maxLength: 3, pattern: '^[a-z]+$', description: 'Short <code>' })
  code: string;
  @ApiPropertyOptional({ enum: ['x', 'y'] }) kind?: string;
  @ApiPropertyOptional({ type: [Number], maxItems: 2, minimum: 1, maximum: 5 }) stars?: number[];
}

let calls = 0;
const good = { code: 'AB', qty: 1 };
const goodXml = '<line><code>AB</code><qty>1</qty></line>';

@Controller()
class Routes {
  @Post('line') @ApiXmlBody({ type: Line, xsd }) @ApiXmlResponse({ type: Line, xsd }) line(
    @Body() body: object,
  ) {
    calls++;
    return body;
  }
  @Post('untyped') @ApiXmlBody({ xsd }) untyped(@Body() body: object) {
    return body;
  }
  @Get('bad') @ApiXmlResponse({ type: Line, xsd }) bad() {
    return { code: 'secret', qty: 1 };
  }
  @Get('bad-raw') @ApiXmlResponse({ xsd }) raw() {
    return rawXml('<line/>');
  }
  @Get('note')
  @ApiXmlResponse({ type: Note, externalDocs: { url: 'https://docs.example' } })
  note() {
    return { code: 'ab' };
  }
  @Get('product') @ApiXmlResponse({ type: Product }) product() {}
  @Get('renamed') @ApiXmlResponse({ type: Product, root: 'lamp' }) renamed() {}
}

describe.each(ADAPTERS)('XSD on %s', (adapter) => {
  let api;
  beforeAll(async () => {
    api = await serve(adapter, {
      controllers: [Routes],
      xml: { xsd: { path: 'schemas/' } },
      setup: (app) => void app.setGlobalPrefix('api'),
    });
  });

  it('takes a valid body in either format', async () => {
    expect((await api.post('/api/line', goodXml)).json()).toEqual(good);
    expect((await api.postJson('/api/line', good, XML)).text).toBe(goodXml);
  });

  it('lists each violation with its line', async () => {
    calls = 0;
    const message = [
      expect.stringMatching(/'code'.*length.*\(line 3\)$/),
      expect.stringMatching(/'qty'.*\(line 4\)$/),
    ];
    for (const path of ['/api/line', '/api/untyped']) {
      expect(
        (
          await api.post(path, '\n<line>\n<code>ABC</code>\n<qty>x</qty></line>', {
            accept: 'application/json',
          })
        ).json(),
      ).toMatchObject({ statusCode: 400, message });
    }
    expect(calls).toBe(0);
  });

  it('lists the first hundred violations, and counts the rest', async () => {
    const attributes = Array.from({ length: 150 }, (_, at) => ` a${at}=""`).join('');
    const { message } = (
      await api.post('/api/line', goodXml.replace('>', `${attributes}>`))
    ).json();
    expect([message.length, message.at(-1)]).toEqual([101, 'And 50 more from here on. (line 1)']);
  });

  it.each([
    [{ code: 'ABC', qty: 1 }],
    [{ code: 'AB' }],
    [{ ...good, extra: 1 }],
    [{ ...good, qty: [1] }],
    [[good]],
    [{ ...good, code: 'A\0' }],
  ])('does not let the JSON %j get round the contract', async (body) => {
    calls = 0;
    expect([(await api.postJson('/api/line', body)).status, calls]).toEqual([400, 0]);
  });

  it('does not let any other body get round it', async () => {
    expect((await api.send('POST', '/api/line')).status).toBe(400);
    expect(
      (
        await api.post('/api/line', 'code=ABC', {
          'content-type': 'application/x-www-form-urlencoded',
        })
      ).status,
    ).toBe(415);
    expect((await api.postJson('/api/untyped', good)).status).toBe(415);
  });

  it.each(['bad', 'bad-raw'])('logs the invalid reply of /%s and sends a 500', async (path) => {
    const { status, text } = await api.get(`/api/${path}`, XML);
    expect([status, text]).toEqual([
      500,
      '<error><statusCode>500</statusCode><message>Internal server error</message></error>',
    ]);
    expect(api.logs.at(-1)).toMatch(/The reply of Routes\.\w+ is not valid against its XSD/);
  });

  it('serves the files that the document links to, and all that they import', async () => {
    const { paths } = api.document();
    const download = async ({ content }) => {
      const { url } = content['application/xml'].schema.externalDocs;
      const files = {};
      for (const names = [url.replace('/api/schemas/', '')]; names.length > 0;) {
        const name = names.pop();
        const { text, type } = await api.get(`/api/schemas/${name}`);
        expect(type).toBe(XML_TYPE);
        files[name] = text;
        names.push(
          ...[...text.matchAll(/schemaLocation="(.*?)"/g)]
            .map(([, each]) => each)
            .filter((each) => !(each in files)),
        );
      }
      return files;
    };
    expect(
      xsdErrors(
        await download(paths['/api/note'].get.responses[200]),
        (await api.get('/api/note', XML)).text,
      ),
    ).toEqual([]);
    expect(
      xsdErrors(await download(paths['/api/line'].post.requestBody), goodXml.replace('AB', 'A')),
    ).toHaveLength(1);
    for (const [path, root] of [
      ['product', 'product'],
      ['renamed', 'lamp'],
    ]) {
      expect(
        xsdErrors(
          await download(paths[`/api/${path}`].get.responses[200]),
          `<${root} id="1"><name/></${root}>`,
        ),
      ).toEqual([]);
    }
    expect(paths['/api/note'].get.externalDocs).toEqual({ url: 'https://docs.example' });
    expect((await api.get('/api/schemas/other.xsd')).status).toBe(404);
  });
});

it.each([
  ['gone.xsd', /cannot read .*gone\.xsd/],
  ['unknown-type.xsd', /unknown-type\.xsd:2: .*Missing/],
  ['remote.xsd', /remote\.xsd:2: .*nothing is fetched/],
])('stops start-up for %s', async (file, message) => {
  @Controller()
  class Broken {
    @Post() @ApiXmlBody({ xsd: join(folder, file) }) post() {}
  }
  const failure = await (
    await createApp('express', { controllers: [Broken] })
  ).app
    .init()
    .catch(String);
  expect(failure).toMatch(message);
  expect(failure).toContain('Broken.post: its XSD did not load');
});

describe('the generated XSD', () => {
  const codec = createXmlCodec(Note);

  it('has a file for each namespace, and the descriptions', () => {
    expect(Object.keys(codec.xsd())).toEqual(['Note.xsd', 'Note.1.xsd']);
    expect(codec.xsd()['Note.1.xsd']).toContain('Short &lt;code&gt;');
    expect(xsdErrors(codec.xsd(), codec.write({ code: 'abc', kind: 'y', stars: [1, 5] }))).toEqual(
      [],
    );
  });

  it.each([
    { code: 'a' },
    { code: 'abcd' },
    { code: 'A1' },
    { kind: 'z' },
    { stars: [0] },
    { stars: [6] },
    { stars: [1, 1, 1] },
    { extra: 1 },
  ])('rejects %j', (change) => {
    expect(xsdErrors(codec.xsd(), codec.write({ code: 'ab', ...change }))).not.toEqual([]);
  });
});

it.each(ADAPTERS)('reads a DOCTYPE on %s, and lets no parser open its DTD', async (adapter) => {
  // Were it opened, this DTD would break the document.
  const dtd = join(scratch({ 'line.dtd': '<!ATTLIST line extra CDATA "1"><broken' }), 'line.dtd');
  const { post } = await serve(adapter, { controllers: [Routes] });
  const doctype = `<!DOCTYPE line\n SYSTEM "${dtd}">\n`;
  expect((await post('/line', doctype + goodXml)).json()).toEqual(good);
  expect((await post('/untyped', doctype + goodXml)).json()).toEqual({
    line: { code: ['AB'], qty: ['1'] },
  });
  expect((await post('/line', doctype + goodXml.replace('AB', 'A'))).json().message).toEqual([
    expect.stringMatching(/length.*\(line 3\)$/),
  ]);
});
