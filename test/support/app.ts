import { request as httpRequest } from 'node:http';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { XmlModule } from 'nestjs-xml';
import { afterFile } from './cleanup.js';

export const ADAPTERS = ['express', 'fastify'];
export const XML = { accept: 'application/xml' };
export const JSON_TYPE = 'application/json; charset=utf-8';
export const XML_TYPE = 'application/xml; charset=utf-8';

export const adapterFor = (name) =>
  name === 'fastify' ? new FastifyAdapter() : new ExpressAdapter();

/** Builds an app without starting it. `xml: false` leaves the module out. */
export async function createApp(
  adapter,
  { xml = {}, imports = [], options = {}, middleware, ...metadata }: any,
) {
  @Module({
    imports: [...(xml ? [XmlModule.forRoot({ declaration: false, ...xml })] : []), ...imports],
    ...metadata,
  })
  class AppModule {
    configure(consumer) {
      middleware?.(consumer);
    }
  }
  const logs: string[] = [];
  const keep = (message) => void logs.push(String(message));
  const logger = { log() {}, warn: keep, error: keep };
  const server = typeof adapter === 'string' ? adapterFor(adapter) : adapter;
  const app: any = await NestFactory.create(AppModule, server, {
    logger,
    abortOnError: false,
    forceCloseConnections: true,
    ...options,
  });
  afterFile(() => app.close());
  return { app, logs };
}

export async function serve(adapter, { setup, ...rest }: any) {
  const { app, logs } = await createApp(adapter, rest);
  await setup?.(app);
  await app.listen(0, '127.0.0.1');
  return {
    app,
    logs,
    ...client(await app.getUrl()),
    document: (version?) => documentOf(app, version),
  };
}

export function documentOf(app, version = '3.0.0'): any {
  const config = new DocumentBuilder()
    .setTitle('Test')
    .setVersion('1')
    .setOpenAPIVersion(version)
    .build();
  return JSON.parse(JSON.stringify(SwaggerModule.createDocument(app, config)));
}

/** Sends only the headers that it is given, which `fetch` does not. */
export function client(url) {
  const send = (method, path, headers = {}, body?) =>
    new Promise<any>((resolve, reject) => {
      const length =
        body === undefined || 'transfer-encoding' in headers
          ? {}
          : { 'content-length': Buffer.byteLength(body) };
      const request = httpRequest(
        url + path,
        { method, headers: { ...length, ...headers }, agent: false },
        (response) => {
          const chunks = [];
          response.on('data', (chunk) => chunks.push(chunk)).on('error', reject);
          response.on('end', () => {
            const bytes = Buffer.concat(chunks);
            const { statusCode: status, headers } = response;
            resolve({
              status,
              headers,
              type: headers['content-type'],
              bytes,
              text: String(bytes),
              json: () => JSON.parse(String(bytes)),
            });
          });
        },
      );
      request.on('error', reject).end(body);
    });
  return {
    url,
    send,
    get: (path, headers?) => send('GET', path, headers),
    post: (path, body, headers?) =>
      send('POST', path, { 'content-type': 'application/xml', ...headers }, body),
    postJson: (path, body, headers?) =>
      send('POST', path, { 'content-type': 'application/json', ...headers }, JSON.stringify(body)),
  };
}
