import { Controller, Post } from '@nestjs/common';
import { ApiXmlBody, ApiXmlResponse, createXmlCodec, ParseXmlPipe } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { createApp, serve, XML } from '../support/app.js';

@Controller()
@ApiXmlResponse({ status: 404, summary: 'Missing' } as any)
class Notes {
  @Post()
  @ApiXmlBody({ type: String, tolerates: ['case'], unused: undefined } as any)
  @ApiXmlResponse({ type: String, rooot: 'note' } as any)
  create() {
    return 'done';
  }

  @Post('other') other() {}
}

it('warns once of each unknown key of a route decorator, and serves the route', async () => {
  const api = await serve('express', { controllers: [Notes] });
  expect(api.logs).toEqual([
    expect.stringMatching(/^Notes: @ApiXmlResponse has no option "summary".*\[unknown-option\]$/),
    expect.stringMatching(/^Notes.create: @ApiXmlResponse has no option "rooot". It takes .*root,/),
    expect.stringMatching(/^Notes.create: @ApiXmlBody has no option "tolerates"/),
  ]);
  expect((await api.post('/', '<note>a</note>', XML)).text).toBe('<response>done</response>');
});

it('lets the module turn that warning off', async () => {
  const xml = { ignoreWarnings: ['unknown-option'] };
  expect((await serve('express', { xml, controllers: [Notes] })).logs).toEqual([]);
});

it('refuses an unknown limit wherever limits are taken', async () => {
  const options: any = { limits: { size: 1 } };
  const message = /"limits.size":? does not exist/;
  expect(() => createXmlCodec({ type: 'string' }, options)).toThrow(
    '"limits" must be { depth, attributes }',
  );
  expect(() => new ParseXmlPipe(String, options)).toThrow(message);
  expect(() => ApiXmlBody(options)(Notes.prototype, 'other', { value() {} })).toThrow(message);
  await expect(createApp('express', { xml: options })).rejects.toThrow(message);
});

it('lets only a codec lift the limit on depth', () => {
  const options = { limits: { depth: Infinity } };
  const xml = `${'<a>'.repeat(120)}${'</a>'.repeat(120)}`;
  expect(createXmlCodec({ xml: { name: 'a' } }, options).read(xml)).toHaveProperty('a.a.a');
  expect(() => new ParseXmlPipe(String, options)).toThrow('at most 1000');
});
