import {
  Controller,
  Get,
  Header,
  HttpCode,
  Post,
  Redirect,
  Sse,
  StreamableFile,
  UseInterceptors,
} from '@nestjs/common';
import { ApiOkResponse } from '@nestjs/swagger';
import { ApiXmlResponse, rawXml, xml2jsDocument, XmlInterceptor, XmlModule } from 'nestjs-xml';
import { of } from 'rxjs';
import { beforeAll, describe, expect, it } from 'vitest';
import { ADAPTERS, JSON_TYPE, serve, XML, XML_TYPE } from '../../support/app.js';
import { LAMP, LAMP_JSON, LAMP_XML, Product } from '../../support/product.js';
import { wellFormed } from '../../support/xml.js';

const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8';
const V = (version) => `application/vnd.acme+xml;version=${version}`;
let calls = 0;

@Controller()
class Routes {
  @Get('lamp') @ApiXmlResponse({ type: Product }) lamp() {
    calls++;
    return LAMP;
  }
  @Post('lamp') @ApiXmlResponse() create() {
    calls++;
    return LAMP;
  }
  @Get('vary') @Header('Vary', 'Origin') @ApiXmlResponse({ type: Product }) vary() {
    return LAMP;
  }
  @Get('xml-first') @ApiXmlResponse({ type: Product, formats: ['xml', 'json'] }) first() {
    return LAMP;
  }
  @Get('rss')
  @ApiXmlResponse({ type: Product, formats: ['xml'], mediaTypes: ['application/rss+xml'] })
  rss() {
    return LAMP;
  }
  @Get('vendor') @ApiXmlResponse({ type: Product, mediaTypes: [V(2), V(1)] }) vendor() {
    return LAMP;
  }
  @Get('control') @ApiXmlResponse({ type: Product }) control() {
    return { id: 1, name: 'a\u0000' };
  }
  @Get('wrong') @ApiXmlResponse({ type: Product }) wrong() {
    const name: any = {};
    return { id: 1, name: Object.assign(name, { a: name }) };
  }
  @Get('raw') @ApiXmlResponse() raw() {
    return rawXml('<a  b="é"/>');
  }
  @Get('raw-bytes') @ApiXmlResponse() rawBytes() {
    return rawXml(Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1'));
  }
  @Get('raw-plain') rawPlain() {
    return rawXml('<a/>');
  }
  @Get('xml2js') @ApiXmlResponse() built() {
    return xml2jsDocument({ fee: { $: { on: new Date(0) }, _: 'a<b' } });
  }
  @Get('xml2js-broken') @ApiXmlResponse() broken() {
    return xml2jsDocument({ 'a b': 1 });
  }
  @Get('string') @ApiXmlResponse() string() {
    return '<b>bold</b>';
  }
  @Get('number') @ApiXmlResponse({ type: Number, root: 'count' }) number() {
    return 0;
  }
  @Get('null') @ApiXmlResponse({ type: Product }) nothing() {
    return null;
  }
  @Get('plain') plain() {
    return LAMP;
  }
  @Get('intercepted')
  @UseInterceptors(XmlInterceptor)
  @ApiOkResponse({ type: Product })
  intercepted() {
    return LAMP;
  }
}

@Controller('other')
@ApiXmlResponse({ type: Product })
class OtherReplies {
  @Get('204') @HttpCode(204) empty() {
    return LAMP;
  }
  @Get('redirect') @Redirect('/lamp', 302) redirect() {}
  @Get('file') file() {
    return new StreamableFile(Buffer.from('a,b'), { type: 'text/csv' });
  }
  @Sse('events') events() {
    return of({ data: LAMP });
  }
  @Get('lamp') lamp() {
    return LAMP;
  }
}

const controllers = [Routes, OtherReplies];

describe.each(ADAPTERS)('negotiation on %s', (adapter) => {
  let api;
  beforeAll(async () => void (api = await serve(adapter, { controllers })));

  it.each([
    [undefined, JSON_TYPE],
    ['', JSON_TYPE],
    ['*/*', JSON_TYPE],
    ['nonsense', JSON_TYPE],
    ['application/*', JSON_TYPE],
    ['application/json, text/plain, */*', JSON_TYPE],
    ['application/xml', XML_TYPE],
    ['APPLICATION/XML', XML_TYPE],
    ['application/xml; charset=utf-8', XML_TYPE],
    ['application/xml, */*', XML_TYPE],
    ['*/*, application/xml', XML_TYPE],
    ['application/xml, application/json', XML_TYPE],
    ['text/xml', 'text/xml; charset=utf-8'],
    ['text/*', 'text/xml; charset=utf-8'],
    ['application/xml;q=0.4, application/json;q=0.5', JSON_TYPE],
    ['application/xml;Q=0.6, application/json;q=0.5', XML_TYPE],
    ['application/json;q=0, */*', XML_TYPE],
    ['application/xml;q=0, */*', JSON_TYPE],
    ['application/json;note="a, application/xml";q=0.1', JSON_TYPE],
    ['application/problem+xml', XML_TYPE],
    [BROWSER, JSON_TYPE],
  ])('answers Accept: %s with %s', async (accept, type) => {
    const reply = await api.get('/lamp', accept === undefined ? {} : { accept });
    expect([reply.status, reply.type, reply.headers.vary]).toEqual([200, type, 'Accept']);
    expect(reply.text).toBe(type === JSON_TYPE ? LAMP_JSON : LAMP_XML);
  });

  it.each(['text/csv', 'application/json;q=0, application/xml;q=0, */*', '*/*;q=0'])(
    'refuses %s before the handler runs',
    async (accept) => {
      calls = 0;
      for (const reply of [
        await api.get('/lamp', { accept }),
        await api.send('POST', '/lamp', { accept }),
      ]) {
        expect([reply.status, reply.headers.vary]).toEqual([406, 'Accept']);
        expect(reply.json().message).toContain('application/json, application/xml');
      }
      expect(calls).toBe(0);
    },
  );

  it('appends to Vary', async () => {
    expect((await api.get('/vary', XML)).headers.vary).toBe('Origin, Accept');
    expect((await api.get('/vary')).headers.vary).toBe('Origin, Accept');
  });

  it('follows formats and mediaTypes', async () => {
    expect((await api.get('/xml-first')).text).toBe(LAMP_XML);
    expect((await api.get('/xml-first', { accept: 'application/json' })).text).toBe(LAMP_JSON);
    expect((await api.get('/rss', { accept: BROWSER })).type).toBe(
      'application/rss+xml; charset=utf-8',
    );
    for (const accept of ['application/json', 'application/xml', 'text/xml']) {
      expect((await api.get('/rss', { accept })).status).toBe(406);
    }
  });

  it('matches media type parameters', async () => {
    expect((await api.get('/vendor', { accept: V(1) })).type).toBe(`${V(1)}; charset=utf-8`);
    expect((await api.get('/vendor', { accept: 'application/vnd.acme+xml' })).type).toBe(
      `${V(2)}; charset=utf-8`,
    );
    expect((await api.get('/vendor', { accept: V(3) })).status).toBe(406);
  });

  it('passes rawXml through', async () => {
    expect(await api.get('/raw')).toMatchObject({ text: '<a  b="é"/>', type: XML_TYPE });
    expect(await api.get('/raw-plain')).toMatchObject({ text: '<a/>', type: XML_TYPE });
    const reply = await api.get('/raw-bytes', XML);
    expect([reply.type, reply.bytes.toString('latin1').slice(-8)]).toEqual([
      'application/xml',
      '<a>é</a>',
    ]);
  });

  it('builds xml2jsDocument with xml2js, and never sends broken XML', async () => {
    expect((await api.get('/xml2js', XML)).text).toBe(
      '<fee on="1970-01-01T00:00:00.000Z">a&lt;b</fee>',
    );
    expect((await api.get('/xml2js')).json()).toEqual({
      fee: { $: { on: '1970-01-01T00:00:00.000Z' }, _: 'a<b' },
    });
    expect((await api.get('/xml2js-broken', XML)).status).toBe(500);
  });

  it('writes returned scalars as text', async () => {
    expect((await api.get('/string', XML)).text).toBe(
      '<response>&lt;b&gt;bold&lt;/b&gt;</response>',
    );
    expect((await api.get('/number', XML)).text).toBe('<count>0</count>');
  });

  it('turns a value that XML cannot hold into a logged 500', async () => {
    const reply = await api.get('/wrong', XML);
    expect([reply.status, reply.text]).toEqual([
      500,
      '<error><statusCode>500</statusCode><message>Internal server error</message></error>',
    ]);
    expect(api.logs.at(-1)).toContain('product.name');
  });

  it('negotiates where XmlInterceptor is bound', async () => {
    expect((await api.get('/intercepted', XML)).text).toBe(LAMP_XML);
    const all = await serve(adapter, {
      controllers,
      setup: (app) => app.useGlobalInterceptors(new XmlInterceptor()),
    });
    expect((await all.get('/plain', XML)).text).toBe(
      '<response><id>1</id><name>Lamp</name></response>',
    );
  });

  it('answers HEAD with the headers of GET', async () => {
    const reply = await api.send('HEAD', '/other/lamp', XML);
    expect([reply.type, reply.headers['content-length'], reply.text]).toEqual([
      XML_TYPE,
      String(LAMP_XML.length),
      '',
    ]);
  });

  it('sends what plain Nest sends for JSON, files, redirects, events and undecorated routes', async () => {
    const undecorated = controllers.map((controller) => {
      const bare = class {};
      Controller(Reflect.getMetadata('path', controller))(bare);
      for (const name of Object.getOwnPropertyNames(controller.prototype).filter(
        (key) => key !== 'constructor',
      )) {
        const original = controller.prototype[name];
        bare.prototype[name] = () => original();
        for (const key of Reflect.getMetadataKeys(original).filter(
          (each) => !/guards|interceptors|xml/.test(each),
        )) {
          Reflect.defineMetadata(key, Reflect.getMetadata(key, original), bare.prototype[name]);
        }
      }
      return bare;
    });
    const plain = await serve(adapter, { controllers: undecorated, xml: false });
    const view = ({ status, text, headers }) => ({ status, text, ...headers, date: '', vary: '' });
    const cases = [
      ...['/lamp', '/string', '/number', '/null'].map((path) => [path, {}]),
      ...['/plain', '/other/204', '/other/redirect', '/other/file'].map((path) => [path, XML]),
      ['/plain', { accept: 'text/csv' }],
      ['/other/events', { accept: 'text/event-stream' }],
    ];
    for (const [path, headers] of cases)
      expect(view(await api.get(path, headers)), String(path)).toEqual(
        view(await plain.get(path, headers)),
      );
    expect((await api.get('/plain', XML)).headers.vary).toBeUndefined();
  });

  describe('options', () => {
    it('defaultFormat', async () => {
      const { get } = await serve(adapter, { controllers, xml: { defaultFormat: 'xml' } });
      expect([
        (await get('/lamp')).text,
        (await get('/lamp', { accept: BROWSER })).text,
        (await get('/plain')).text,
      ]).toEqual([LAMP_XML, LAMP_XML, LAMP_JSON]);
    });

    it('unacceptable and respectBrowserAccept', async () => {
      const { get } = await serve(adapter, {
        controllers,
        xml: { unacceptable: 'default', respectBrowserAccept: true },
      });
      expect((await get('/lamp', { accept: 'text/csv' })).text).toBe(LAMP_JSON);
      expect((await get('/lamp', { accept: BROWSER })).text).toBe(LAMP_XML);
    });

    it('formatParam', async () => {
      const { get } = await serve(adapter, { controllers, xml: { formatParam: 'format' } });
      expect((await get('/lamp?format=XML', { accept: 'application/json' })).text).toBe(LAMP_XML);
      expect((await get('/lamp?a=1&format=json', XML)).text).toBe(LAMP_JSON);
      expect((await get('/lamp?format=csv')).json()).toMatchObject({
        statusCode: 406,
        message: expect.stringContaining('"format"'),
      });
      expect((await get('/missing?format=xml')).type).toBe(XML_TYPE);
      expect((await api.get('/lamp?format=xml')).text).toBe(LAMP_JSON);
    });

    it('pretty, declaration and invalidCharacters, from forRootAsync beside a bare import', async () => {
      const imports = [
        XmlModule,
        XmlModule.forRootAsync({
          useFactory: async () => ({ pretty: true, invalidCharacters: 'throw' as const }),
        }),
      ];
      const { get } = await serve(adapter, { controllers, xml: false, imports });
      expect((await get('/lamp', XML)).text).toBe(
        '<?xml version="1.0" encoding="UTF-8"?>\n<product id="1">\n  <name>Lamp</name>\n</product>',
      );
      expect((await get('/control', XML)).status).toBe(500);
      expect(wellFormed((await api.get('/control', XML)).text)).toContain('a\uFFFD');
    });

    it('none, with a bare import or an empty forRoot', async () => {
      for (const module of [XmlModule, XmlModule.forRoot()]) {
        const { get } = await serve(adapter, { controllers, xml: false, imports: [module] });
        expect((await get('/lamp', XML)).text).toBe(
          `<?xml version="1.0" encoding="UTF-8"?>${LAMP_XML}`,
        );
      }
    });
  });
});
