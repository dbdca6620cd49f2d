// Ways in which an app checks or changes a request's body.
import {
  BadRequestException,
  Body,
  Controller,
  createParamDecorator,
  ForbiddenException,
  Inject,
  Post,
  Scope,
  UseGuards,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { RouteSchema } from '@nestjs/platform-fastify';
import { ApiProperty } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { MinLength } from 'class-validator';
import express from 'express';
import { ApiXmlBody, XmlRoot } from 'nestjs-xml';
import { bodyTable, Note } from './bodies.js';
import { hook, middleware, server } from './table.js';

@XmlRoot('note')
class CheckedNote {
  @ApiProperty() @MinLength(2) @Transform(({ value }) => value.trim()) text: string;
}

const requestOf = (context) => context.switchToHttp().getRequest();
const trim = (request) => void (request.body.text = request.body.text.trim());
const trimming = (request, _response, next) => {
  trim(request);
  next();
};
const TRIMMED = { send: { text: ' a ' }, outcome: { status: 201, got: { text: 'a' } } };
const TAKEN = { outcome: { status: 201, got: { text: 'a' } } };

const forbid = (request) => {
  if (request.body?.text === 'a') throw new ForbiddenException('not a');
  return true;
};
const FORBIDDEN = { outcome: { status: 403, message: 'not a' } };

// Nest
bodyTable([
  { way: 'nothing', send: { text: ' a ' }, outcome: { status: 201, got: { text: ' a ' } } },
  {
    way: 'a guard refuses by the body',
    route: [UseGuards({ canActivate: (context) => forbid(requestOf(context)) })],
    ...FORBIDDEN,
  },
  {
    way: 'a global guard refuses by the body',
    main: (app) => app.useGlobalGuards({ canActivate: (context) => forbid(requestOf(context)) }),
    ...FORBIDDEN,
  },
  {
    way: 'a guard changes the body',
    route: [UseGuards({ canActivate: (context) => (trim(requestOf(context)), true) })],
    ...TRIMMED,
  },
  {
    way: 'a global interceptor changes the body',
    main: (app) =>
      app.useGlobalInterceptors({
        intercept: (context, next) => (trim(requestOf(context)), next.handle()),
      }),
    ...TRIMMED,
  },
  {
    way: 'an interceptor refuses by the body',
    route: [
      UseInterceptors({
        intercept: (context, next) => forbid(requestOf(context)) && next.handle(),
      }),
    ],
    ...FORBIDDEN,
  },
  {
    way: 'a pipe changes the body',
    route: [UsePipes({ transform: ({ text }) => ({ text: text.trim() }) })],
    ...TRIMMED,
  },
  {
    way: 'ValidationPipe refuses',
    type: CheckedNote,
    route: [UsePipes(new ValidationPipe())],
    outcome: { status: 400, message: ['text must be longer than or equal to 2 characters'] },
  },
  {
    way: 'ValidationPipe transforms, and strips what is not listed',
    type: CheckedNote,
    route: [UsePipes(new ValidationPipe({ transform: true, whitelist: true }))],
    send: { text: ' ab ', role: 'admin' },
    outcome: { status: 201, got: { text: 'ab' } },
  },
  {
    way: 'ValidationPipe refuses what is not listed',
    type: CheckedNote,
    route: [UsePipes(new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true }))],
    send: { text: 'ab', role: 'admin' },
    outcome: { status: 400, message: ['property role should not exist'] },
  },
  {
    way: 'a request-scoped constructor reads the body',
    controllers(take) {
      @Controller({ path: 'notes', scope: Scope.REQUEST })
      class Notes {
        early: unknown;
        constructor(@Inject(REQUEST) request) {
          this.early = { ...request.body };
        }
        @Post() @ApiXmlBody({ type: Note }) add() {
          take(this.early);
        }
      }
      return [Notes];
    },
    ...TAKEN,
  },
  {
    way: 'a parameter decorator and @Body(key) read the body',
    controllers(take) {
      const Text = createParamDecorator((_data, context) => requestOf(context).body.text);
      @Controller('notes')
      class Notes {
        @Post() @ApiXmlBody({ type: Note }) add(@Text() own: string, @Body('text') text: string) {
          take([own, text]);
        }
      }
      return [Notes];
    },
    outcome: { status: 201, got: ['a', 'a'] },
  },
]);

// Express
bodyTable([
  { way: 'Nest middleware trims', on: 'express', app: middleware(trimming), ...TRIMMED },
  {
    way: 'Nest middleware refuses',
    on: 'express',
    app: middleware((request, _response, next) => forbid(request) && next()),
    ...FORBIDDEN,
  },
  {
    way: 'Nest middleware replaces the body',
    on: 'express',
    app: middleware((request, _response, next) => {
      request.body = { text: request.body.text.trim() };
      next();
    }),
    ...TRIMMED,
  },
  {
    way: 'app.use() middleware after express.json() trims',
    on: 'express',
    main: (app) => app.use(express.json()).use(trimming),
    ...TRIMMED,
  },
  {
    way: 'app.use() middleware after useBodyParser() trims',
    on: 'express',
    main: (app) => app.useBodyParser('json').use(trimming),
    ...TRIMMED,
  },
  {
    way: 'app.use() middleware trims, under bodyParser: false and a parser of its own',
    on: 'express',
    app: { options: { bodyParser: false } },
    main: (app) => app.use(express.json()).use(trimming),
    ...TRIMMED,
  },
  {
    way: 'app.use() middleware before the parser sees no body',
    on: 'express',
    main: (app) =>
      app.use((request, _response, next) =>
        next(request.body && new BadRequestException('too early')),
      ),
    ...TAKEN,
  },
  {
    way: 'an app.param() callback refuses by the body',
    on: 'express',
    route: [Post(':id')],
    path: '/notes/1',
    main: (app) => server(app).param('id', (request, _response, next) => forbid(request) && next()),
    ...FORBIDDEN,
  },
]);

const schema = (text: object, more = {}) => ({
  type: 'object',
  required: ['text'],
  properties: { text: { type: 'string', ...text } },
  ...more,
});
const byContent = (body) => ({ content: { 'application/json': { schema: body } } });
const TOO_SHORT = {
  outcome: { status: 400, message: 'body/text must NOT have fewer than 2 characters' },
};

// Fastify
bodyTable([
  ...['preValidation', 'preHandler'].flatMap((name) => [
    {
      way: `a ${name} hook trims`,
      on: 'fastify' as const,
      main: hook(name, async (request) => trim(request)),
      ...TRIMMED,
    },
    {
      way: `a ${name} hook refuses`,
      on: 'fastify' as const,
      main: hook(name, async (request) => void forbid(request)),
      ...FORBIDDEN,
    },
  ]),
  {
    way: 'an onRoute hook gives the route a preHandler',
    on: 'fastify',
    main: hook('onRoute', (route) => {
      route.preHandler = [route.preHandler ?? [], async (request) => trim(request)].flat();
    }),
    ...TRIMMED,
  },
  ...['onRequest', 'preParsing'].map((name) => ({
    way: `a ${name} hook assigns request.headers`,
    on: 'fastify' as const,
    main: (app) => {
      hook(name, async (request) => void (request.headers = { tenant: 'one' }))(app);
      hook('preHandler', async ({ body, headers }) => void (body.text = headers.tenant))(app);
    },
    outcome: { status: 201, got: { text: 'one' } },
  })),
  {
    way: 'a hook assigns a copy of request.headers, which later hooks see as it was',
    on: 'fastify',
    main: (app) => {
      hook('onRequest', async (request) => void (request.headers = { ...request.headers }))(app);
      hook('preHandler', async ({ body, headers, raw }) => {
        body.text = `${headers['content-type']} ${raw.headers['content-type']}`;
      })(app);
    },
    outcome: { status: 201, got: { text: 'application/json application/json' } },
    outcomeInXml: { status: 201, got: { text: 'application/xml application/xml' } },
  },
  {
    way: 'a hook assigns the Content-Type',
    on: 'fastify',
    parameters: '-mislabelled',
    main: hook('onRequest', async (request) => {
      request.headers = { 'content-type': request.headers['content-type'].split('-')[0] };
    }),
    ...TAKEN,
  },
  {
    way: 'a body schema passes',
    on: 'fastify',
    route: [RouteSchema({ body: schema({}) })],
    ...TAKEN,
  },
  {
    way: 'a body schema refuses',
    on: 'fastify',
    route: [RouteSchema({ body: schema({ minLength: 2 }) })],
    ...TOO_SHORT,
  },
  {
    way: 'a body schema keyed by content passes',
    on: 'fastify',
    route: [RouteSchema({ body: byContent(schema({})) })],
    ...TAKEN,
  },
  {
    way: 'a body schema keyed by content refuses',
    on: 'fastify',
    route: [RouteSchema({ body: byContent(schema({ minLength: 2 })) })],
    ...TOO_SHORT,
  },
  {
    way: 'a body schema strips what is not listed',
    on: 'fastify',
    route: [RouteSchema({ body: schema({}, { additionalProperties: false }) })],
    send: { text: 'a', role: 'admin' },
    ...TAKEN,
  },
  {
    way: 'a body schema fills in a default',
    on: 'fastify',
    route: [RouteSchema({ body: { type: 'object', properties: { lang: { default: 'en' } } } })],
    outcome: { status: 201, got: { text: 'a', lang: 'en' } },
  },
  {
    way: 'the ajv option turns stripping into refusing',
    on: 'fastify',
    fastify: { ajv: { customOptions: { removeAdditional: false } } },
    route: [RouteSchema({ body: schema({}, { additionalProperties: false }) })],
    send: { text: 'a', role: 'admin' },
    outcome: { status: 400, message: 'body must NOT have additional properties' },
  },
  {
    way: 'setValidatorCompiler changes the body',
    on: 'fastify',
    main: (app) =>
      void server(app).setValidatorCompiler(() => (body) => ({
        value: { text: body.text.trim() },
      })),
    route: [RouteSchema({ body: schema({}) })],
    ...TRIMMED,
  },
  {
    way: 'a hook reads request.mediaType',
    on: 'fastify',
    nest: 12,
    main: hook('preHandler', async (request) => void (request.body.text = request.mediaType)),
    outcome: { status: 201, got: { text: 'application/json' } },
    outcomeInXml: { status: 201, got: { text: 'application/xml' } },
  },
]);

// Fastify's defences against prototype poisoning. Only JSON.parse makes `__proto__` an own key.
const POISONS = {
  onProtoPoisoning: JSON.parse('{"__proto__":{"x":"1"}}'),
  onConstructorPoisoning: { constructor: { prototype: { x: '1' } } },
};
bodyTable(
  Object.entries(POISONS).flatMap(([option, poison]) => {
    const send = { text: 'a', ...poison };
    const deep = { text: 'a', more: { kept: 'b', ...poison } };
    return [
      { action: undefined, send, outcome: { status: 400 } },
      { action: 'error', send, outcome: { status: 400 } },
      { action: 'error', send: deep, outcome: { status: 400 } },
      { action: 'remove', send, ...TAKEN },
      {
        action: 'remove',
        send: deep,
        outcome: { status: 201, got: { text: 'a', more: { kept: 'b' } } },
      },
      { action: 'ignore', send, outcome: { status: 201, got: send } },
    ].map(({ action, ...row }) => ({
      way: `${option}: ${action ?? 'by default'}${row.send === deep ? ', nested' : ''}`,
      on: 'fastify' as const,
      fastify: { [option]: action },
      ...row,
    }));
  }),
);
