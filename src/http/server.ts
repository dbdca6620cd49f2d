import type { AbstractHttpAdapter, ApplicationConfig, ModulesContainer } from '@nestjs/core';
import { setupError } from '../common/setup-error.js';
import { onRouting, type Site } from '../unpromised/nest/routing.js';
import { Contracts } from './core/contracts.js';
import type { Endpoint } from './core/endpoint.js';
import type { Settings } from '../options/module.js';
import type { Warnings } from '../route/warnings.js';
import type { Platform } from './core/platform.js';
import { ExpressPlatform } from './platform/express.js';
import { FastifyPlatform } from './platform/fastify.js';
import { Encoder } from './reply/encoder.js';
import { watchResults } from './reply/results.js';
import { Streamer } from './reply/streamer.js';

const PLATFORMS = new Map<string, typeof ExpressPlatform | typeof FastifyPlatform>([
  ['express', ExpressPlatform],
  ['fastify', FastifyPlatform],
]);
const servers = new WeakMap<object, XmlServer>();

/** Nothing if the request is to an app that does not import `XmlModule`. */
export function serverOf(request: object): XmlServer | undefined {
  const { app, server, raw } = request as Record<string, object | undefined>;
  return servers.get((raw ? server : app) ?? request);
}

/** The XML side of one HTTP server. */
export class XmlServer {
  readonly contracts = new Contracts();
  readonly platform: Platform;
  readonly streamer: Streamer;
  private readonly encoder: Encoder;
  /** The endpoints that Nest has not routed to yet. */
  readonly unwired = new Set<Endpoint>();

  constructor(
    readonly adapter: AbstractHttpAdapter,
    settings: Settings,
    config: ApplicationConfig,
    modules: ModulesContainer,
    warnings: Warnings,
  ) {
    const type = adapter.getType();
    const Implementation = PLATFORMS.get(type);
    if (!Implementation)
      throw setupError('XmlModule', `it runs on Express and Fastify, not on "${type}".`);
    this.encoder = new Encoder(settings, this.contracts, warnings, (reply) =>
      this.platform.findEndpoint(reply),
    );
    this.platform = new Implementation(adapter, this.encoder, config, modules);
    this.streamer = new Streamer(this.encoder, this.platform);
    servers.set(adapter.getInstance<object>(), this);
  }

  start(sites: readonly Site[], endpoints: ReadonlyMap<Site | undefined, Endpoint>): void {
    const { adapter, platform, unwired } = this;
    for (const endpoint of endpoints.values()) unwired.add(endpoint);
    platform.start([...unwired]);
    watchResults(adapter, platform, this.encoder);
    onRouting(adapter, sites, (site, routed, register) => {
      const endpoint = endpoints.get(site);
      platform.route(site, endpoint, routed, register);
      if (endpoint) unwired.delete(endpoint);
    });
  }
}
