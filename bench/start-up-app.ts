// One start of an app, in a process of its own. Prints the processor time that it took.
import 'reflect-metadata';
import assert from 'node:assert/strict';
import { Controller, Module, Post, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { ApiBody, ApiCreatedResponse, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';

/** In milliseconds. */
export interface StartUpTimes {
  /** From `NestFactory.create` to the end of `createDocument`. */
  readonly app: number;
  /** The same, with the loading of Node, the packages and the classes. */
  readonly process: number;
}

const [kind, file, ...names] = process.argv.slice(2);
const xml = kind === 'xml' ? await import('nestjs-xml') : undefined;
const classes = (await import(file)) as Record<string, Type>;

const controllers = names.map((name, at) => {
  const type = classes[name];
  @Controller(`route${at}`)
  class Echo {
    @Post()
    @((xml?.ApiXmlBody ?? ApiBody)({ type }))
    @((xml?.ApiXmlResponse ?? ApiCreatedResponse)({ type }))
    echo(): void {}
  }
  return Echo;
});

@Module({ imports: xml ? [xml.XmlModule.forRoot()] : [], controllers })
class App {}

const cpuTime = (): number => (process.cpuUsage().user + process.cpuUsage().system) / 1000;
const loaded = cpuTime();
const app = await NestFactory.create(App, new ExpressAdapter(), { logger: false });
await app.init();
const { paths } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
const times: StartUpTimes = { app: cpuTime() - loaded, process: cpuTime() };

assert.equal(JSON.stringify(paths).includes('application/xml'), xml !== undefined);
console.log(JSON.stringify(times));
