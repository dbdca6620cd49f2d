import { readFileSync } from 'node:fs';
import { Body, Controller, Get, Post } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, XmlModule } from 'nestjs-xml';
import { expect, it } from 'vitest';
import { WARNING_CODES } from '../../src/options/warning-codes.js';
import { createApp, serve, XML } from '../support/app.js';

class Note {
  @ApiProperty() text: string;
}

@Controller()
class Notes {
  @Post() @ApiXmlBody() add(@Body() _note: Note) {}
  @Get() @ApiXmlResponse({ type: Note }) get() {
    return { text: { a: 1 } };
  }
}

it.each([
  [undefined, ['untyped-body', 'wrong-type']],
  [['untyped-body'], ['wrong-type']],
  [['wrong-type', 'large-schema'], ['untyped-body']],
])('with ignoreWarnings: %j, logs %j', async (ignoreWarnings, codes) => {
  const api = await serve('express', { controllers: [Notes], xml: { ignoreWarnings } });
  for (let count = 0; count < 2; count++) await api.get('/', XML);
  expect(api.logs.map((line) => /\[([a-z-]+)\]$/.exec(line)?.[1])).toEqual(codes);
});

it.each([[['wrong-typ']], ['wrong-type']])('stops start-up for %j', async (ignoreWarnings: any) => {
  const imports = [XmlModule.forRoot({ ignoreWarnings })];
  await expect(createApp('express', { xml: false, imports })).rejects.toThrow(
    /"ignoreWarnings": must be a list of these codes: .*wrong-type/,
  );
});

it('has each code in the manual', () => {
  const manual = readFileSync('docs/warnings.md', 'utf8');
  expect(WARNING_CODES.filter((code) => !manual.includes(`| \`${code}\``))).toEqual([]);
});
