import { Logger, type Type } from '@nestjs/common';
import type {
  AbstractHttpAdapter,
  ApplicationConfig,
  HttpAdapterHost,
  ModulesContainer,
} from '@nestjs/core';
import { guessedProperties } from '../model/class-schemas.js';
import { setAppModels } from '../model/known-models.js';
import type { DocumentSettings } from '../openapi/content.js';
import { announceApp, documentController } from '../openapi/document-routes.js';
import { modelsNamedBy } from '../route/app-models.js';
import type { Payload } from '../route/payload.js';
import { routesOf } from '../route/plan-routes.js';
import type { Route } from '../route/route.js';
import { Contracts } from './contracts.js';
import { Endpoint } from './endpoint.js';
import { enhance, interceptorsOn, negotiatesGlobally, type HostModule } from './enhancers.js';
import type { Settings } from './options.js';
import { XmlServer } from './server.js';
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
    this.warnOfGuesses(payloads);
    this.hasSchemas = true;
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
    if (this.hasSchemas) return;
    this.hasSchemas = true;
    // Swagger keeps the first schema that it makes of a class, so all must be finished by then.
    for (const payload of this.plan().flatMap(payloadsOf)) void payload.model;
  }

  private plan(): Route[] {
    setAppModels(this.listModels);
    const settings = this.documentSettings;
    return [...this.controllers.keys()].flatMap((controller) => routesOf(controller, settings));
  }

  private readonly listModels = (): Type[] =>
    (this.models ??= [...this.controllers.keys()].flatMap(modelsNamedBy));

  private warnOfGuesses(payloads: readonly Payload[]): void {
    for (const { where, model } of payloads) {
      if (model.problem) this.logger.warn(`${where} is written without its type. ${model.problem}`);
    }
    const modelsOf = (some: readonly Payload[]): Type[] => [
      ...new Set(some.flatMap(({ model }) => model.models)),
    ];
    for (const property of guessedProperties(modelsOf(payloads), Array)) {
      this.logger.warn(
        `${property} is an array of no stated type, so it is taken for a list of strings. Say what it holds, as in @ApiProperty({ type: [Item] }).`,
      );
    }
    // A reply that only `routes: 'all'` made XML still carries all its data, and needs no warning.
    const strict = payloads.filter(
      ({ direction, isExplicit }) => isExplicit || direction === 'request',
    );
    for (const property of guessedProperties(modelsOf(strict), Object)) {
      this.logger.warn(
        `${property} has a type that TypeScript does not record, as for a union, an interface or a circular import, so it has no XML hints and reads as only strings. State it, as in @ApiProperty({ type: Number }) or ({ type: () => Item }).`,
      );
    }
  }
}

function payloadsOf({ responses, body }: Route): Payload[] {
  return [...responses.values(), ...(body ? [body.payload] : [])];
}
