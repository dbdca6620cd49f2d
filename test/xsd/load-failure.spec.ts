import { resolve } from 'node:path';
import { Controller, Post } from '@nestjs/common';
import { ApiXmlBody, createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { createApp } from '../support/app.js';

it('says where it looked for a missing XSD file, and how a build copies it', async () => {
  const xsd = 'contracts/gone.xsd';
  const advice = `There is no file at ${resolve(xsd)}. A relative path starts from the working directory, and "nest build" copies XSD files only if "assets"`;
  @Controller()
  class Notices {
    @Post() @ApiXmlBody({ xsd }) post() {}
  }
  const { app } = await createApp('express', { controllers: [Notices] });
  await expect(app.init()).rejects.toThrow(advice);
  expect(() => createXmlCodec({ type: 'string', xml: { name: 'a' } }, { xsd })).toThrow(advice);
});
