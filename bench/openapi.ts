import assert from 'node:assert/strict';
import { Controller, Module, Post, type INestApplication, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import {
  ApiBody,
  ApiCreatedResponse,
  ApiProperty,
  DocumentBuilder,
  SwaggerModule,
} from '@nestjs/swagger';
import { ApiXmlBody, ApiXmlResponse, XmlAttribute, XmlElement, XmlModule } from 'nestjs-xml';
import { against, duration, median, table } from './measure.js';

const TYPES = 300;
const CONTROLLERS = 8;
const ROUNDS = 7;

/** New classes of 12 properties each, half of which hold other classes. Returns the one that leads to all. */
function generateTypes(isXml: boolean): Type {
  const types = Array.from(
    { length: TYPES },
    (_, at): Type => ({ [`T${at}`]: class {} })[`T${at}`],
  );
  for (const [at, { prototype }] of types.entries()) {
    for (let each = 1; each <= 6; each++) {
      const other = types[(at * 6 + each) % TYPES];
      ApiProperty({ type: String })(prototype, `text${each}`);
      ApiProperty({ type: () => other, required: false })(prototype, `child${each}`);
      if (!isXml) continue;
      XmlAttribute()(prototype, `text${each}`);
      XmlElement(`Child${each}`)(prototype, `child${each}`);
    }
  }
  return types[0];
}

function createApp(isXml: boolean): Promise<INestApplication> {
  const type = generateTypes(isXml);
  const controllers = Array.from({ length: CONTROLLERS }, (_, at) => {
    @Controller(`route${at}`)
    class Echo {
      @Post()
      @(isXml ? ApiXmlBody({ type }) : ApiBody({ type }))
      @(isXml ? ApiXmlResponse({ type }) : ApiCreatedResponse({ type }))
      echo(): void {}
    }
    return Echo;
  });
  @Module({ imports: isXml ? [XmlModule.forRoot()] : [], controllers })
  class App {}
  return NestFactory.create(App, { logger: false });
}

/** The CPU milliseconds of a new app's first document. */
async function firstDocument(isXml: boolean, isStarted: boolean): Promise<number> {
  const app = await createApp(isXml);
  if (isStarted) await app.init();
  globalThis.gc?.();
  const start = process.cpuUsage();
  const { components } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
  const { user, system } = process.cpuUsage(start);
  assert.equal(Object.keys(components?.schemas ?? {}).length, TYPES);
  await app.close();
  return (user + system) / 1000;
}

export async function openapi(): Promise<void> {
  const rows: string[][] = [];
  for (const isStarted of [true, false]) {
    const times: number[][] = [];
    for (let round = 0; round < ROUNDS; round++)
      times.push([await firstDocument(false, isStarted), await firstDocument(true, isStarted)]);
    const [plain, ours] = [0, 1].map((at) => median(times.map((round) => round[at])));
    rows.push([
      isStarted ? 'After `app.init()`' : 'Before it, and so with the compiling of the routes',
      duration(plain),
      duration(ours),
      against(ours / plain, { atMost: 1.3 }),
    ]);
  }
  table(
    `createDocument, in CPU time: ${CONTROLLERS} routes that share ${TYPES} classes`,
    ['When', 'Swagger alone', 'With XML', 'Ratio'],
    rows,
  );
}
