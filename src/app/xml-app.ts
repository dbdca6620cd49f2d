import type { Type } from '@nestjs/common';
import type {
  AbstractHttpAdapter,
  ApplicationConfig,
  HttpAdapterHost,
  ModulesContainer,
} from '@nestjs/core';
import { setupError } from '../common/setup-error.js';
import type { Endpoint } from '../http/core/endpoint.js';
import { XmlServer } from '../http/server.js';
import { ClassSchemas, setLatestApp } from '../model/class-schemas.js';
import type { DocumentSettings } from '../openapi/document-build.js';
import { AppDocuments, documentController } from '../openapi/document-controller.js';
import { modelsNamedBy } from '../route/app-models.js';
import type { Settings } from '../options/module.js';
import { PayloadModels } from '../route/payload-models.js';
import type { Payload } from '../route/payload.js';
import { routesOf } from '../route/plan-routes.js';
import { optsIn, type Route } from '../route/route.js';
import { Warnings } from '../route/warnings.js';
import { markSites, type Site } from '../unpromised/nest/routing.js';
import { bind } from './bind-interceptor.js';
import { bindStream } from './bind-stream.js';
import { warnOfMistakes, warnOfSwagger } from './start-up-warnings.js';
import { XsdCatalog } from './xsd-catalog.js';
import { warnOfInvalidExample } from './xsd-example-warning.js';

const apps = new WeakMap<ApplicationConfig, XmlApp>();

/** Ties the XML routes, the docs and the server of one Nest app together. */
export class XmlApp {
  private readonly warnings: Warnings;
  private readonly catalog: XsdCatalog | undefined;
  private readonly controllers = new Set<Type>();
  private readonly documents: AppDocuments;
  private server: XmlServer | undefined;
  private started: XmlServer | undefined;
  private models: Type[] | undefined;
  private readonly payloadModels = new PayloadModels(new ClassSchemas(() => this.listModels()));
  private hasSchemas = false;

  /** However often an app imports the module, it has one of these. */
  static of(
    settings: Settings,
    config: ApplicationConfig,
    host: HttpAdapterHost,
    modules: ModulesContainer,
  ): XmlApp {
    const app = apps.get(config) ?? new XmlApp(settings, config, host, modules);
    apps.set(config, app);
    return app;
  }

  private constructor(
    readonly settings: Settings,
    private readonly config: ApplicationConfig,
    private readonly host: HttpAdapterHost,
    private readonly modules: ModulesContainer,
  ) {
    this.warnings = new Warnings(settings.ignoreWarnings);
    warnOfSwagger(this.warnings);
    const { xsd } = settings;
    const folder = (path: string): string =>
      `/${config.getGlobalPrefix()}/${path}/`.replace(/\/+/g, '/').slice(0, -1);
    this.catalog = xsd ? new XsdCatalog(() => folder(xsd.path)) : undefined;
    for (const module of modules.values()) {
      for (const { metatype } of module.controllers.values())
        if (metatype) this.controllers.add(metatype as Type);
    }
    for (const controller of this.controllers) documentController(controller);
    this.documents = new AppDocuments(modules, () => this.prepareDocument());

    // A testing module gets its adapter later than an app does. Early Nest 11 has no `init$`.
    if (host.httpAdapter) this.attach(host.httpAdapter);
    else
      (host as Partial<HttpAdapterHost>).init$?.subscribe(
        () => host.httpAdapter && this.attach(host.httpAdapter),
      );
  }

  /** Runs before Nest registers the routes. @throws for a wrong decorator or an XSD that does not load. */
  async start(): Promise<void> {
    const server = this.attach(this.host.httpAdapter);
    if (this.started === server) return;
    this.started = server;

    const routes = this.plan();
    const payloads = routes.flatMap(payloadsOf);
    this.buildModels(payloads);
    warnOfMistakes(routes, payloads, this.warnings, this.settings.envelope);
    for (const payload of payloads) {
      await server.contracts.load(payload);
      warnOfInvalidExample(payload, server.contracts, this.warnings);
      this.catalog?.urlOf(payload);
    }
    this.catalog?.addWholeApi(routes, this.settings.errors, this.warnings);

    const sites = markSites(this.modules);
    const byName = new Map<Type, Map<string, Route>>();
    for (const route of routes)
      byName.set(
        route.controller,
        (byName.get(route.controller) ?? new Map<string, Route>()).set(route.method, route),
      );
    const endpoints = new Map<Site, Endpoint>();
    for (const site of sites) {
      const route = byName.get(site.controller)?.get(site.method);
      if (!route) continue;
      const endpoint = bind(site, route, this.settings, this.config, this.warnings);
      bindStream(site, endpoint, this.config);
      endpoints.set(site, endpoint);
    }
    server.start(sites, endpoints);
    this.catalog?.serve(server.adapter, server.platform);
  }

  /** @throws if Nest has registered its routes, and one of ours was not among them. */
  checkWiring(): void {
    const names = [...(this.started?.unwired ?? [])].map(
      ({ route }) => `${route.controller.name}.${route.method}`,
    );
    // Under a policy for conflicts, Nest 12 leaves out duplicate routes itself.
    const { config } = this as unknown as { config: Partial<ApplicationConfig> };
    if (names.length === 0 || config.getRouteConflictPolicy?.()) return;
    throw setupError(
      names.join(', '),
      "XML cannot be wired into the route, as the function that Nest calls for it lacks the handler's metadata. If an instanceDecorator wraps your handlers, make it copy their metadata to the wrapper.",
    );
  }

  stop(): void {
    this.server?.contracts.dispose();
  }

  private attach(adapter: AbstractHttpAdapter): XmlServer {
    if (this.server?.adapter === adapter) return this.server;
    this.server = new XmlServer(adapter, this.settings, this.config, this.modules, this.warnings);
    this.documents.attach(adapter);
    return this.server;
  }

  private get documentSettings(): DocumentSettings {
    const { settings, catalog, config } = this;
    const routes = config.getGlobalInterceptors().some(optsIn) ? 'all' : settings.routes;
    return {
      ...settings,
      routes,
      models: this.payloadModels,
      xsdUrl: catalog && ((payload) => catalog.urlOf(payload)),
    };
  }

  private prepareDocument(): DocumentSettings {
    setLatestApp(this.listModels);
    // Swagger keeps the first schema that it makes of a class, so all must be finished by then.
    if (!this.hasSchemas) this.buildModels(this.plan().flatMap(payloadsOf));
    return this.documentSettings;
  }

  /** @throws for a wrong decorator. */
  private buildModels(payloads: readonly Payload[]): void {
    this.hasSchemas = true;
    for (const payload of payloads) void payload.model;
  }

  private plan(): Route[] {
    setLatestApp(this.listModels);
    const settings = this.documentSettings;
    return [...this.controllers].flatMap((controller) => routesOf(controller, settings));
  }

  private readonly listModels = (): Type[] =>
    (this.models ??= [...this.controllers].flatMap(modelsNamedBy));
}

function payloadsOf({ responses, body }: Route): Payload[] {
  return [...responses.values(), ...(body ? [body.payload] : [])];
}
