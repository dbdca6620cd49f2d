import { toName, XML_NAMESPACE, XSD_NAMESPACE } from '../../shape/names.js';
import { xs, type Lines } from '../xml-builder.js';
import { assignNames, tokenFor, type XsdComponent, type NamePriority } from './components.js';
import { OPEN_CONTENT } from './markup.js';

/** The XSD file of one namespace. */
export class SchemaFile {
  private readonly imports = new Set<SchemaFile>();

  constructor(
    readonly namespace: string,
    readonly fileName: string,
    private readonly prefix: string,
    private readonly set: SchemaFiles,
  ) {}

  /**
   * Adds a component with a name like `wanted`, and returns the placeholder for that name. Equal
   * components are merged later.
   */
  add(
    kind: string,
    wanted: string,
    define: (name: string) => Lines,
    { naming = 'free', mixed }: { naming?: NamePriority; mixed?: 'true' } = {},
  ): string {
    const component = this.set.reserve(this.namespace, kind, toName(wanted), naming);
    component.lines = xs(kind, { name: component.token, mixed }, define(component.token));
    return component.token;
  }

  /** Adds a component under exactly this name. `write` gives the whole of it. */
  declare(kind: string, name: string, write: (name: string) => Lines): XsdComponent {
    const component = this.set.reserve(this.namespace, kind, name, 'fixed');
    component.lines = write(component.token);
    return component;
  }

  /** Unlike `xs:anyType`, this does not check a child against a root that happens to have its name. */
  openType(): string {
    const name = this.add('complexType', 'AnyContent', () => OPEN_CONTENT, { mixed: 'true' });
    return this.refer(this, name);
  }

  /** How this file spells the name of a component of `home`. No file has a default namespace. */
  refer(home: SchemaFile, name: string): string {
    if (home !== this) this.imports.add(home);
    return home.namespace ? `${home.prefix}:${name}` : name;
  }

  print(components: readonly XsdComponent[]): string {
    const own = components.filter(({ namespace }) => namespace === this.namespace);
    const prefixed = [this, ...this.imports].filter(
      ({ namespace }) => namespace && namespace !== XML_NAMESPACE,
    );
    const attributes = {
      'xmlns:xs': XSD_NAMESPACE,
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
      ...xs('schema', attributes, ...imports, ...own.map(({ lines }) => lines)),
      '',
    ].join('\n');
  }
}

export class SchemaFiles {
  readonly components = new Set<XsdComponent>();
  private readonly files = new Map<string, SchemaFile>();
  private count = 0;

  constructor(private readonly baseName: string) {}

  /** The first file asked for is the main one. */
  of(namespace: string): SchemaFile {
    const { size } = this.files;
    const prefix = namespace === XML_NAMESPACE ? 'xml' : size === 0 ? 'tns' : `ns${size}`;
    const file =
      this.files.get(namespace) ??
      new SchemaFile(namespace, `${this.baseName}${size ? `.${size}` : ''}.xsd`, prefix, this);
    this.files.set(namespace, file);
    return file;
  }

  reserve(namespace: string, kind: string, wanted: string, naming: NamePriority): XsdComponent {
    const component = { namespace, kind, wanted, naming, token: tokenFor(this.count++), lines: [] };
    this.components.add(component);
    return component;
  }

  toRecord(): Record<string, string> {
    const [main, ...others] = this.files.values();
    // A root or an xsi:type in another namespace is found only if the main file imports it.
    for (const other of others) main.refer(other, '');
    const components = assignNames([...this.components]);
    return Object.fromEntries(
      [main, ...others].map((file) => [file.fileName, file.print(components)]),
    );
  }
}
