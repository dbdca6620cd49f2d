import type { AbstractHttpAdapter } from '@nestjs/core';
import { setHeader, type Reply } from '../http/core/exchange.js';
import type { Platform } from '../http/core/platform.js';
import type { ErrorStyle } from '../options/module.js';
import { ERROR_SCHEMA, PROBLEM_SCHEMA } from '../route/error-schemas.js';
import type { Payload } from '../route/payload.js';
import type { Route } from '../route/route.js';
import type { Warnings } from '../route/warnings.js';
import { buildShape } from '../shape/build.js';
import type { Shape } from '../shape/nodes.js';
import { isExcluded } from '../unpromised/swagger/excluded.js';
import { loadXsdCode } from '../xsd/load-xsd-code.js';

/** Makes a schema's files under a given base name, the main one first. */
type Files = (baseName: string) => Record<string, string>;

/** SOAP gives every message the same root, so no option could set two apart. */
const SOAP = [
  'http://schemas.xmlsoap.org/soap/envelope/',
  'http://www.w3.org/2003/05/soap-envelope',
];

/** The XSD files that one app serves. Routes with the same schema share its files. */
export class XsdCatalog {
  private readonly files = new Map<string, string>();
  private readonly mainFiles = new Map<unknown, string>();
  private wholeApi: { readonly baseName: string; make(): Record<string, string> } | undefined;
  private wholeApiFiles: Map<string, string> | undefined;

  /** @param folder gives the URL path of the files, global prefix included */
  constructor(private readonly folder: () => string) {}

  /** Adds the payload's XSD if it is new: the route's own contract, or else the generated one. */
  urlOf(payload: Payload): string | undefined {
    const { xsd } = payload.options;
    if (!xsd && !isDescribed(payload)) return undefined;
    const id = xsd ? String(xsd) : payload.model.shape;
    if (!this.mainFiles.has(id)) {
      const { flattenSchemaSet, generateXsd, loadContract, schemaSetName, xsdBaseName } =
        loadXsdCode();
      const documents = xsd ? loadContract(xsd, payload.where) : undefined;
      const { shape } = payload.model;
      const main = documents
        ? this.add(schemaSetName(documents), (name) => flattenSchemaSet(documents, name))
        : this.add(xsdBaseName(shape), (name) => generateXsd(shape, name));
      this.mainFiles.set(id, main);
    }
    return `${this.folder()}/${this.mainFiles.get(id)}`;
  }

  /** Adds `all.xsd`, which is made on first use, after each route has its own files. */
  addWholeApi(routes: readonly Route[], errors: ErrorStyle, warnings: Warnings): void {
    const { findRootClashes, generateXsdSet } = loadXsdCode();
    const users = new Map<Shape, string>();
    const use = (payload: Payload, part: string): void => {
      if (payload.options.xsd || !isDescribed(payload) || users.has(payload.model.shape)) return;
      users.set(payload.model.shape, `the ${part} of ${payload.where}`);
    };
    for (const { controller, handler, responses, body } of routes) {
      if (isExcluded(controller, handler)) continue;
      for (const [status, payload] of responses) use(payload, `${status} reply`);
      if (body) use(body.payload, 'body');
    }
    for (const schema of errors ? [ERROR_SCHEMA, PROBLEM_SCHEMA] : [])
      users.set(buildShape(schema), 'the error replies of every route');

    let baseName = 'all';
    for (let count = 2; this.files.has(`${baseName}.xsd`); count++) baseName = `all-${count}`;
    this.wholeApi = { baseName, make: () => generateXsdSet(users.keys(), baseName) };

    const url = `${this.folder()}/${baseName}.xsd`;
    if (baseName !== 'all')
      warnings.warn(
        'all-xsd-moved',
        `A route's own schema is named all.xsd, so the schema of the whole API is at ${url}. Give that URL to clients that need the whole API.`,
      );
    for (const { root, namespace, shapes } of findRootClashes(users.keys()))
      if (!SOAP.includes(namespace))
        warnings.warn(
          'shared-root',
          `<${root}> has different content in ${firstOf(shapes.map((shape) => users.get(shape)))}, so ${url} keeps each type but lets the element hold anything. Give each type its own root name with the "root" option. If no partner generates code from that file, add this code to ignoreWarnings instead.`,
        );
  }

  serve(adapter: AbstractHttpAdapter, platform: Platform): void {
    adapter.get(
      `${this.folder()}/:file`,
      (request: { params: { file: string } }, reply: Reply, next?: unknown) => {
        const text = this.textOf(request.params.file);
        if (text === undefined)
          return typeof next === 'function'
            ? (next as () => void)()
            : (reply as Reply & { callNotFound(): void }).callNotFound();
        setHeader(reply, 'Content-Type', 'application/xml; charset=utf-8');
        platform.send(reply, Buffer.from(text));
      },
    );
  }

  private textOf(file: string): string | undefined {
    if (file.split('.')[0] !== this.wholeApi?.baseName || this.files.has(file))
      return this.files.get(file);
    return (this.wholeApiFiles ??= new Map(Object.entries(this.wholeApi.make()))).get(file);
  }

  private add(wanted: string, make: Files): string {
    for (let count = 1; ; count++) {
      const files = Object.entries(make(count === 1 ? wanted : `${wanted}-${count}`));
      if (files.some(([name, text]) => (this.files.get(name) ?? text) !== text)) continue;
      for (const [name, text] of files) this.files.set(name, text);
      return files[0][0];
    }
  }
}

function isDescribed({ isTyped, model }: Payload): boolean {
  return isTyped && !model.problem;
}

/** An envelope gives every route one root name, and a warning should not list them all. */
function firstOf(places: readonly (string | undefined)[]): string {
  const named = places.length > 4 ? [...places.slice(0, 3), `${places.length - 3} more`] : places;
  return named.join(' and in ');
}
