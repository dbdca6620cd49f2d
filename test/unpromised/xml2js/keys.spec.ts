import { Body, Controller, Post } from '@nestjs/common';
import { ApiXmlBody } from 'nestjs-xml';
import { beforeAll, expect, it } from 'vitest';
import { serve } from '../../support/app.js';

let received;

@Controller()
class Routes {
  @Post() @ApiXmlBody() lists(@Body() body: object) {
    received = body;
  }
  @Post('merged') @ApiXmlBody({ xml2js: { explicitArray: false, mergeAttrs: true } }) merged(
    @Body() body: object,
  ) {
    received = body;
  }
}

let api;
beforeAll(async () => void (api = await serve('express', { controllers: [Routes] })));

it.each(['__proto__', 'constructor', 'toString', 'cdata'])(
  'makes <%s> a plain own value',
  async (name) => {
    await api.post('/', `<a><${name}><x>1</x></${name}></a>`);
    expect(Object.getOwnPropertyDescriptor(received.a, name)).toEqual({
      value: [{ x: ['1'] }],
      writable: true,
      enumerable: true,
      configurable: true,
    });
    await api.post('/merged', `<a><${name}>1</${name}><${name}>2</${name}></a>`);
    expect(Object.entries(received.a)).toEqual([[name, ['1', '2']]]);
    expect(Object.getPrototypeOf(received.a)).toBe(Object.prototype);
  },
);

it.each([
  ['/', '<a><_>x</_>t</a>'],
  ['/merged', '<a _="x">t</a>'],
  ['/', '<a><![CDATA[t]]><cdata>x</cdata></a>'],
  ['/', '<a><cdata>x</cdata><![CDATA[t]]></a>'],
])("refuses a name that clashes with one of xml2js's own: %s %s", async (path, xml) => {
  expect((await api.post(path, xml)).json()).toMatchObject({
    statusCode: 400,
    message: expect.stringMatching(/^xml2js could not read the body: .*(_|cdata)/),
  });
});
