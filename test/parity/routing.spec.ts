// Ways in which a request finds its handler. The app's sanitiser must see the body on each.
import {
  All,
  Body,
  Controller,
  Delete,
  Options,
  Patch,
  Post,
  Propfind,
  Put,
  Search,
  UseGuards,
  Version,
  VersioningType,
} from '@nestjs/common';
import { ApiXmlBody } from 'nestjs-xml';
import { type BodyRow, bodyTable, Note } from './bodies.js';
import { middleware, server } from './table.js';

const trim = ({ body }) => void (body?.text && (body.text = body.text.trim()));
const TRIMMED = { send: { text: ' a ' }, outcome: { status: 201, got: { text: 'a' } } };

/** The row on each adapter, with a sanitiser that runs before Nest picks the handler. */
const sanitised = (row: Omit<BodyRow, 'outcome'> & Partial<BodyRow>): BodyRow[] => [
  {
    ...TRIMMED,
    ...row,
    on: 'express',
    main: (app) => {
      row.main?.(app);
      app.useBodyParser('json').use((request, _response, next) => (trim(request), next()));
    },
  },
  {
    ...TRIMMED,
    ...row,
    on: 'fastify',
    main: (app) => {
      row.main?.(app);
      server(app).addHook('preValidation', async (request) => trim(request));
    },
  },
];

/** Two handlers on one path, of which only the second takes XML. */
const twins = (first: object, second: object) => (take) => {
  @Controller({ path: 'notes', ...first })
  class Plain {
    @Post() add(@Body() body) {
      take({ plain: body ?? 'unread' });
    }
  }
  @Controller({ path: 'notes', ...second })
  class Notes {
    @Post() @ApiXmlBody({ type: Note }) add(@Body() body) {
      take(body);
    }
  }
  return [Plain, Notes];
};
const byHeader = (app) => app.enableVersioning({ type: VersioningType.HEADER, header: 'version' });
const versions = twins({ version: '1' }, { version: '2' });
const hosts = twins({ host: 'old.example' }, { host: ':name.new.example' });
const PLAIN = { status: 201, got: { plain: { text: 'a' } } };
const UNREAD = { status: 201, got: { plain: 'unread' } };

const METHODS = {
  PUT: Put,
  PATCH: Patch,
  DELETE: Delete,
  OPTIONS: Options,
  PROPFIND: Propfind,
  SEARCH: Search,
};
const OK = { status: 200, got: { text: 'a' } };

bodyTable([
  ...Object.entries(METHODS).flatMap(([method, Route]) =>
    sanitised({ way: method, method, route: [Route()], outcome: OK }),
  ),
  ...sanitised({ way: '@All()', route: [All()], outcome: OK }),
  ...sanitised({
    way: 'a global prefix',
    main: (app) => app.setGlobalPrefix('api'),
    path: '/api/notes',
  }),
  ...sanitised({
    way: 'a route left out of the global prefix',
    main: (app) => app.setGlobalPrefix('api', { exclude: ['notes'] }),
  }),
  ...sanitised({ way: 'a query string', path: '/notes?a=/b' }),
  ...sanitised({ way: 'a path parameter', route: [Post(':id')], path: '/notes/a%20b' }),
  ...sanitised({ way: 'the second of two paths', route: [Post(['a', 'b'])], path: '/notes/b' }),
  ...sanitised({
    way: 'a version in the path',
    main: (app) => app.enableVersioning(),
    route: [Version('2')],
    path: '/v2/notes',
  }),
  ...sanitised({
    way: 'a version in a header',
    main: byHeader,
    controllers: versions,
    headers: { version: '2' },
  }),
  ...sanitised({
    way: 'an inherited handler',
    controllers(take) {
      class Base {
        @Post() @ApiXmlBody({ type: Note }) add(@Body() body) {
          take(body);
        }
      }
      @Controller('notes')
      class Notes extends Base {}
      return [Notes];
    },
  }),
  sanitised({ way: 'a host', controllers: hosts, headers: { host: 'a.new.example' } })[0],
  sanitised({ way: 'another letter case and a trailing slash', path: '/NOTES/' })[0],
  {
    way: 'a version without XML, on the same path',
    on: 'express',
    main: byHeader,
    controllers: versions,
    headers: { version: '1' },
    outcome: PLAIN,
    outcomeInXml: UNREAD,
  },
  {
    way: 'a version without XML, on the same path',
    on: 'fastify',
    main: byHeader,
    controllers: versions,
    headers: { version: '1' },
    outcome: PLAIN,
    outcomeInXml: { status: 415 },
  },
  {
    way: 'a host without XML, on the same path',
    on: 'express',
    controllers: hosts,
    headers: { host: 'old.example' },
    outcome: PLAIN,
    outcomeInXml: UNREAD,
  },
  {
    way: 'Nest middleware rewrites the URL, and a guard trims',
    on: 'express',
    app: middleware((request, _response, next) => {
      request.url = request.url.replace('memos', 'notes');
      next();
    }),
    route: [
      UseGuards({ canActivate: (context) => (trim(context.switchToHttp().getRequest()), true) }),
    ],
    path: '/memos',
    ...TRIMMED,
  },
  sanitised({ way: 'rewriteUrl', fastify: { rewriteUrl: () => '/notes' }, path: '/memos' })[1],
  {
    way: 'bodyParser: false',
    on: 'express',
    app: { options: { bodyParser: false } },
    outcome: { status: 201, got: null },
    outcomeInXml: { status: 201, got: { text: 'a' } },
  },
]);
