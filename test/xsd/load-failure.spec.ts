import { join, resolve } from 'node:path';
import { Controller, Post } from '@nestjs/common';
import { ApiXmlBody, createXmlCodec } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { createApp } from '../support/app.js';
import { scratch } from '../support/scratch.js';

it('says where it looked for a missing XSD file, and how a build copies it', async () => {
  const xsd = 'contracts/gone.xsd';
  const advice = `There is no file at ${resolve(xsd)}. A relative path starts from the working directory. "nest build" copies XSD files only if "assets"`;
  @Controller()
  class Notices {
    @Post() @ApiXmlBody({ xsd }) post() {}
  }
  const { app } = await createApp('express', { controllers: [Notices] });
  await expect(app.init()).rejects.toThrow(advice);
  expect(() => createXmlCodec({ type: 'string', xml: { name: 'a' } }, { xsd })).toThrow(advice);
});

it('gives the same advice for an included file, and none on relative paths for an absolute one', () => {
  const folder = scratch({
    'a.xsd':
      '<schema xmlns="http://www.w3.org/2001/XMLSchema"><include schemaLocation="b.xsd"/></schema>',
  });
  for (const name of ['a.xsd', 'gone.xsd']) {
    const make = () => createXmlCodec({ type: 'string' }, { xsd: join(folder, name) });
    expect(make).toThrow('copies XSD files only if "assets"');
    expect(make).not.toThrow('relative path');
  }
});
