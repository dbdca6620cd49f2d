import type { AbstractHttpAdapter } from '@nestjs/core';
import type { Payload } from '../route/payload.js';
import { generateXsd, xsdBaseName } from '../xsd/publish/generate.js';
import { flattenSchemaSet } from '../xsd/load/flatten.js';
import { loadSchemaSet } from '../xsd/load/load.js';
import { schemaSetName } from '../xsd/schema-set.js';
import { setHeader, type Reply } from '../http/core/exchange.js';
import type { Platform } from '../http/core/platform.js';

/** Makes a schema's files under a given base name, the main one first. */
type Files = (baseName: string) => Record<string, string>;

/** The XSD files that one app serves. Routes with the same schema share its files. */
export class XsdCatalog {
  private readonly files = new Map<string, string>();
  private readonly mainFiles = new Map<unknown, string>();

  /** @param folder gives the URL path of the files, global prefix included */
  constructor(private readonly folder: () => string) {}

  /** Adds the payload's XSD if it is new: the route's own contract, or else the generated one. */
  urlOf(payload: Payload): string | undefined {
    const { xsd } = payload.options;
    if (!xsd && (!payload.isTyped || payload.model.problem)) return undefined;
    const id = xsd ? String(xsd) : payload.model.shape;
    if (!this.mainFiles.has(id)) {
      const documents = xsd ? loadSchemaSet([xsd]) : undefined;
      const { shape } = payload.model;
      const main = documents
        ? this.add(schemaSetName(documents), (name) => flattenSchemaSet(documents, name))
        : this.add(xsdBaseName(shape), (name) => generateXsd(shape, name));
      this.mainFiles.set(id, main);
    }
    return `${this.folder()}/${this.mainFiles.get(id)}`;
  }

  serve(adapter: AbstractHttpAdapter, platform: Platform): void {
    adapter.get(
      `${this.folder()}/:file`,
      (request: { params: { file: string } }, reply: Reply, next?: unknown) => {
        const text = this.files.get(request.params.file);
        if (text === undefined)
          return typeof next === 'function'
            ? (next as () => void)()
            : (reply as Reply & { callNotFound(): void }).callNotFound();
        setHeader(reply, 'Content-Type', 'application/xml; charset=utf-8');
        platform.send(reply, Buffer.from(text));
      },
    );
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
