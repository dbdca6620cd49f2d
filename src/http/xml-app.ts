import { Logger, type Type } from '@nestjs/common';
import type {
  AbstractHttpAdapter,
  ApplicationConfig,
  HttpAdapterHost,
  ModulesContainer,
} from '@nestjs/core';
import { setAppModels } from '../model/known-models.js';
import type { DocumentSettings } from '../openapi/content.js';
import { announceApp, documentController } from '../openapi/document-routes.js';
import { modelsNamedBy } from '../route/app-models.js';
import type { Payload } from '../route/payload.js';
import { routesOf } from '../route/plan-routes.js';
import type { Route } from '../route/route.js';
import { Contracts } from './core/contracts.js';
import { Endpoint } from './core/endpoint.js';
import { enhance, interceptorsOn, negotiatesGlobally, type HostModule } from './enhancers.js';
import type { Settings } from './core/options.js';
import { XmlServer } from './server.js';
import { warningsOf } from './warnings.js';
import { XsdCatalog } from './xsd-catalog.js';

/** Ties the XML routes, the docs and the server of one Nest app together. */
export class XmlApp {
  private readonly logger = new Logger('XmlModule');
  private readonly contracts = new Contracts();
  private readonly catalog: XsdCatalog | undefined;
  private readonly controllers = new Map<Type, HostModule>();
  private server: XmlServer | undefined;
  private started: XmlServer | undefined;
  private models: Type[] | undefined;
  private hasSchemas = false;

  constructor(
    readonly settings: Settings,
    private readonly config: ApplicationConfig,
    private readonly host: HttpAdapterHost,
    modules: ModulesContainer,
  ) {
    const { xsd } = settings;
    const folder = (path: string): string =>
      `/${config.getGlobalPrefix()}/${path}/`.replace(/\/+/g, '/').slice(0, -1);
    this.catalog = xsd ? new XsdCatalog(() => folder(xsd.path)) : undefined;
    for (const module of modules.values()) {
      for (const { metatype } of module.controllers.values())
        if (metatype) this.controllers.set(metatype as Type, module);
    }
    for (const controller of this.controllers.keys()) documentController(controller);

    // Added now, it runs before every guard of the app's.
    config.addGlobalGuard({ canActivate: (context) => this.server?.admit(context) ?? true });
    // A testing module gets its adapter later than an app does. Early Nest 11 has no `init$`.
    if (host.httpAdapter) this.attach(host.httpAdapter);
    else
      (host as Partial<HttpAdapterHost>).init$?.subscribe(
        () => host.httpAdapter && this.attach(host.httpAdapter),
      );
  }

  /** Runs before Nest registers the routes. @throws for a contradiction or an XSD that does not load. */
  async start(): Promise<void> {
    const { adapter, platform } = this.attach(this.host.httpAdapter);
    if (this.started === this.server) return;
    this.started = this.server;

    const routes = this.plan();
    const payloads = routes.flatMap(payloadsOf);
    this.buildModels(payloads);
    for (const warning of warningsOf(routes, payloads)) this.logger.warn(warning);
    for (const payload of payloads) {
      await this.contracts.load(payload);
      this.catalog?.urlOf(payload);
    }
    this.catalog?.serve(adapter, platform);
    for (const route of routes) {
      const interceptors = interceptorsOn(
        route,
        this.controllers.get(route.controller) as HostModule,
        this.config,
      );
      const endpoint = new Endpoint(route, this.settings, interceptors);
      enhance(endpoint, this.config);
      this.server?.add(endpoint);
    }
  }

  stop(): void {
    this.contracts.dispose();
  }

  private attach(adapter: AbstractHttpAdapter): XmlServer {
    if (this.server?.adapter === adapter) return this.server;
    this.server = new XmlServer(adapter, this.settings, this.contracts);
    // `SwaggerModule.createDocument` asks the adapter for its type first, and nothing else tells
    // which app a document is for.
    const type = adapter.getType();
    adapter.getType = () => {
      this.prepareDocument();
      return type;
    };
    return this.server;
  }

  private get documentSettings(): DocumentSettings {
    const { settings, catalog, config } = this;
    const routes = negotiatesGlobally(config) ? 'all' : settings.routes;
    return { ...settings, routes, xsdUrl: catalog && ((payload) => catalog.urlOf(payload)) };
  }

  private prepareDocument(): void {
    announceApp(this.documentSettings);
    setAppModels(this.listModels);
    // Swagger keeps the first schema that it makes of a class, so all must be finished by then.
    if (!this.hasSchemas) this.buildModels(this.plan().flatMap(payloadsOf));
  }

  /** @throws for a contradiction. */
  private buildModels(payloads: readonly Payload[]): void {
    this.hasSchemas = true;
    for (const payload of payloads) void payload.model;
  }

  private plan(): Route[] {
    setAppModels(this.listModels);
    const settings = this.documentSettings;
    return [...this.controllers.keys()].flatMap((controller) => routesOf(controller, settings));
  }

  private readonly listModels = (): Type[] =>
    (this.models ??= [...this.controllers.keys()].flatMap(modelsNamedBy));
}

function payloadsOf({ responses, body }: Route): Payload[] {
  return [...responses.values(), ...(body ? [body.payload] : [])];
}
