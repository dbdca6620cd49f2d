// Runs each row of a table once with JSON and once with XML, on each adapter. Both runs must equal
// the row's one literal outcome, and so each other.
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { describe, it } from 'vitest';
import { ADAPTERS, serve } from '../support/app.js';
import { NEST_MAJOR } from '../support/nest.js';

export type Format = 'JSON' | 'XML';
export const FORMATS: Format[] = ['JSON', 'XML'];
export const TYPES = { JSON: 'application/json', XML: 'application/xml' };

export interface Row {
  /** What the app does. */
  way: string;
  /** The only adapter, or the only version of Nest, that has this way. */
  on?: 'express' | 'fastify';
  nest?: 11 | 12;
  /** Options of the Fastify server. */
  fastify?: object;
  /** What main.ts does before `listen`. */
  main?: (app: any) => unknown;
  /** More arguments for `serve`: `xml`, `options`, `middleware`, `providers`. */
  app?: object;
  /** More decorators of the handler. */
  route?: any[];
}

export function table<R extends Row>(
  rows: R[],
  check: (row: R, adapter: string, format: Format) => Promise<void>,
) {
  for (const row of rows.filter(({ nest = NEST_MAJOR }) => nest === NEST_MAJOR)) {
    describe(row.way, () => {
      for (const adapter of row.on ? [row.on] : ADAPTERS)
        for (const format of FORMATS)
          it(`${adapter}, as ${format}`, () => check(row, adapter, format));
    });
  }
}

export const start = (row: Partial<Row>, adapter: string, controllers: any[]) =>
  serve(adapter === 'fastify' && row.fastify ? new FastifyAdapter(row.fastify) : adapter, {
    controllers,
    setup: row.main,
    ...row.app,
  });

/** The Express app or the Fastify instance. */
export const server = (app) => app.getHttpAdapter().getInstance();

/** A `main` that adds a Fastify hook. */
export const hook = (name: string, run) => (app) => void server(app).addHook(name, run);

/** An `app` with this Nest middleware on every route. */
export const middleware = (run) => ({
  middleware: (consumer) => consumer.apply(run).forRoutes('/'),
});
