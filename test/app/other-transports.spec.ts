import { once } from 'node:events';
import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { GraphQLModule, Query, Resolver } from '@nestjs/graphql';
import { MercuriusDriver } from '@nestjs/mercurius';
import { ClientProxyFactory, MessagePattern, Transport } from '@nestjs/microservices';
import { WsAdapter } from '@nestjs/platform-ws';
import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { ApiXmlResponse, XmlInterceptor, XmlModule } from 'nestjs-xml';
import { firstValueFrom } from 'rxjs';
import { expect, it } from 'vitest';
import WebSocket from 'ws';
import { serve, XML } from '../support/app.js';
import { LAMP, LAMP_XML, Product } from '../support/product.js';

@Controller()
class Hybrid {
  @Get('lamps') @MessagePattern('lamps') @ApiXmlResponse({ type: [Product] }) async lamps() {
    return [LAMP];
  }
}

@WebSocketGateway()
class Gateway {
  @SubscribeMessage('lamp') lamp() {
    return LAMP;
  }
}

@Resolver()
class Names {
  @Query(() => String) name() {
    return 'Lamp';
  }
}

const xml = { routes: 'all', defaultFormat: 'xml' };

async function ask(microservice) {
  const { port } = microservice.unwrap().address();
  const proxy = ClientProxyFactory.create({
    transport: Transport.TCP,
    options: { host: '127.0.0.1', port },
  });
  return firstValueFrom(proxy.send('lamps', {})).finally(() => proxy.close());
}
const tcp = { transport: Transport.TCP, options: { host: '127.0.0.1', port: 0 } } as const;

it('leaves message handlers alone in a hybrid app', async () => {
  const api = await serve('express', {
    controllers: [Hybrid],
    xml,
    setup: (app) => void app.useGlobalInterceptors(new XmlInterceptor()),
  });
  const microservice = api.app.connectMicroservice(tcp, { inheritAppConfig: true });
  await api.app.startAllMicroservices();
  expect(await ask(microservice)).toEqual([LAMP]);
  expect((await api.get('/lamps')).text).toBe(`<items>${LAMP_XML}</items>`);
});

it('starts in a microservice with no HTTP server', async () => {
  @Module({ imports: [XmlModule], controllers: [Hybrid] })
  class Root {}
  const microservice = await NestFactory.createMicroservice(Root, { ...tcp, logger: false });
  await microservice.listen();
  expect(await ask(microservice).finally(() => microservice.close())).toEqual([LAMP]);
});

it('leaves WebSocket handlers alone', async () => {
  const api = await serve('express', {
    providers: [Gateway],
    xml,
    setup: (app) => void app.useWebSocketAdapter(new WsAdapter(app)),
  });
  const socket = new WebSocket(api.url.replace('http', 'ws'), { headers: XML });
  await once(socket, 'open');
  socket.send(JSON.stringify({ event: 'lamp' }));
  const [message] = await once(socket, 'message');
  socket.close();
  expect(JSON.parse(message)).toEqual(LAMP);
});

it('leaves GraphQL alone, its errors too', async () => {
  const imports = [GraphQLModule.forRoot({ driver: MercuriusDriver, autoSchemaFile: true })];
  const api = await serve('fastify', { imports, providers: [Names], xml });
  expect((await api.postJson('/graphql', { query: '{ name }' }, XML)).json()).toEqual({
    data: { name: 'Lamp' },
  });
  expect((await api.postJson('/graphql', { query: '{ nope }' })).json().errors).toHaveLength(1);
});
