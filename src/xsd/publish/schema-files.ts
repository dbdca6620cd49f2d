import { toName, XML_NAMESPACE } from '../../shape/names.js';
import { xs, type Lines } from './markup.js';

/** The XSD file of one namespace. */
export class SchemaFile {
  /** Top-level components by kind and name. A name is reserved before its lines are known. */
  readonly components = new Map<string, Lines>();
  private readonly imports = new Set<SchemaFile>();

  constructor(
    readonly namespace: string,
    readonly fileName: string,
    private readonly prefix: string,
  ) {}

  /** Adds a component under the first free name like `wanted`. `define` may refer to it. */
  add(kind: string, wanted: string, define: (name: string) => Lines, mixed?: 'true'): string {
    const symbols = kind.endsWith('Type') ? 'type' : kind;
    let name = toName(wanted);
    for (let count = 2; this.components.has(`${symbols} ${name}`); count++)
      name = `${toName(wanted)}${count}`;
    this.components.set(`${symbols} ${name}`, []);
    this.components.set(`${symbols} ${name}`, xs(kind, { name, mixed }, define(name)));
    return name;
  }

  /** How this file spells the name of a component of `home`. No file has a default namespace. */
  refer(home: SchemaFile, name: string): string {
    if (home !== this) this.imports.add(home);
    return home.namespace ? `${home.prefix}:${name}` : name;
  }

  toString(): string {
    const prefixed = [this, ...this.imports].filter(
      ({ namespace }) => namespace && namespace !== XML_NAMESPACE,
    );
    const attributes = {
      'xmlns:xs': 'http://www.w3.org/2001/XMLSchema',
      ...Object.fromEntries(
        prefixed.map(({ prefix, namespace }) => [`xmlns:${prefix}`, namespace]),
      ),
      ...(this.namespace && { targetNamespace: this.namespace, elementFormDefault: 'qualified' }),
    };
    const imports = [...this.imports].map((file) =>
      xs('import', { namespace: file.namespace || undefined, schemaLocation: file.fileName }),
    );
    return [
      '<?xml version="1.0" encoding="UTF-8"?>',
      ...xs('schema', attributes, ...imports, ...this.components.values()),
      '',
    ].join('\n');
  }
}

export class SchemaFiles {
  private readonly files = new Map<string, SchemaFile>();

  constructor(private readonly baseName: string) {}

  /** The first file asked for is the main one. */
  of(namespace: string): SchemaFile {
    const { size } = this.files;
    const prefix = namespace === XML_NAMESPACE ? 'xml' : size === 0 ? 'tns' : `ns${size}`;
    const file =
      this.files.get(namespace) ??
      new SchemaFile(namespace, `${this.baseName}${size ? `.${size}` : ''}.xsd`, prefix);
    this.files.set(namespace, file);
    return file;
  }

  toRecord(): Record<string, string> {
    const [main, ...others] = this.files.values();
    // A root or an xsi:type in another namespace is found only if the main file imports it.
    for (const other of others) main.refer(other, '');
    return Object.fromEntries([main, ...others].map((file) => [file.fileName, file.toString()]));
  }
}
