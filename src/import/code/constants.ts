import { XML_NAMESPACE, XSI_NAMESPACE } from '../../shape/names.js';
import { Code, expression } from './code.js';
import { Identifiers, pascalCase } from './identifiers.js';
import type { Enumeration } from '../types/openapi-type.js';
import { anyContent } from './open-content.js';
import type { Renames } from '../rename/renames.js';
import type { SchemaIndex } from '../../xsd/components/schema-index.js';
import type { QName } from '../../xsd/components/xsd-node.js';

/** The namespaces and enumerations that the classes share, declared as they are first needed. */
export class Constants {
  readonly declarations: string[] = [];
  /** The prefixes that `xsi:type` values use, which every root must declare. */
  readonly tagPrefixes = new Map<string, string>();
  private readonly namespaces = new Map<string, Code>();
  private readonly prefixes = new Map([
    [XML_NAMESPACE, 'xml'],
    [XSI_NAMESPACE, 'xsi'],
  ]);
  private readonly usedPrefixes = new Identifiers(['xml', 'xmlns', 'xsi']);
  private readonly enumerations = new Map<
    Enumeration['values'],
    { type: string; values: string }
  >();
  private readonly hasNamespaces: boolean;
  private readonly hasDefault: boolean;
  private any: { type: string; schemas: string } | undefined;

  constructor(
    private readonly index: SchemaIndex,
    private readonly names: Identifiers,
    private readonly renames: Renames,
    /** Further namespaces whose elements have no prefix. */
    private readonly unprefixed: ReadonlySet<string> = new Set(),
  ) {
    const used = index.elementNamespaces.add(index.namespace);
    this.hasNamespaces = used.size > 1 || !used.has('');
    this.hasDefault = used.size === 1 || !used.has('');
  }

  /**
   * The decorator options that put an element in its namespace. Every element states its own,
   * because client generators do not inherit it from the parent.
   */
  forElement({ namespace }: QName): Code | undefined {
    if (!this.hasNamespaces) return undefined;
    return this.constant(
      namespace,
      this.isDefault(namespace) ? undefined : this.prefixOf(namespace),
    );
  }

  forAttribute({ namespace }: QName): Code | undefined {
    return namespace && namespace !== XML_NAMESPACE
      ? this.constant(namespace, this.prefixOf(namespace))
      : undefined;
  }

  tag({ local, namespace }: QName): string {
    if (this.isDefault(namespace)) return local;
    this.tagPrefixes.set(this.prefixOf(namespace), namespace);
    return `${this.prefixOf(namespace)}:${local}`;
  }

  /** The names of an enumeration's type and of its list of values. */
  enumeration({ name, values }: Enumeration): { type: string; values: string } | undefined {
    if (name === undefined || this.enumerations.has(values)) return this.enumerations.get(values);
    const claimed = this.names.claim(pascalCase(name), 'Value');
    const type = this.renames.nameOf(claimed);
    const list = this.renames.listNameOf(this.names.claim(`${claimed}Values`), claimed);
    const start = `export const ${list} = `;
    this.declarations.push(
      `${start}${expression(values, '', start.length + 8)} as const;\nexport type ${type} = (typeof ${list})[number];`,
    );
    return this.enumerations.set(values, { type, values: list }).get(values);
  }

  /** The names of the type, and of the alternative schemas, of an element that may hold anything. */
  anyContent(): { type: string; schemas: string } {
    if (!this.any) {
      const type = this.renames.nameOf(this.names.claim('AnyContent'));
      this.any = { type, schemas: this.names.claim('ANY_CONTENT') };
      this.declarations.push(anyContent(this.any.type, this.any.schemas));
    }
    return this.any;
  }

  /** The constants so far that the file does not export. */
  internalNames(): string[] {
    const namespaces = [...this.namespaces.values()].map(({ text }) => text);
    return this.any ? [...namespaces, this.any.schemas] : namespaces;
  }

  private isDefault(namespace: string): boolean {
    if (this.unprefixed.has(namespace)) return true;
    return namespace === '' || (this.hasDefault && namespace === this.index.namespace);
  }

  private constant(namespace: string, prefix: string | undefined): Code {
    const id = `${prefix} ${namespace}`;
    let code = this.namespaces.get(id);
    if (!code) {
      const wanted = prefix ? `NS_${pascalCase(prefix).toUpperCase()}` : namespace ? 'NS' : 'NO_NS';
      this.namespaces.set(id, (code = new Code(this.names.claim(wanted))));
      const start = `const ${code.text} = `;
      this.declarations.unshift(`${start}${expression({ namespace, prefix }, '', start.length)};`);
    }
    return code;
  }

  /** The prefix that the schema's own files use, if they have one. */
  private prefixOf(namespace: string): string {
    const declared = this.index.documents.flatMap(({ root }) => [...root.tag.scope]);
    const [wanted = 'ns'] = declared.find(([prefix, uri]) => prefix && uri === namespace) ?? [];
    const prefix = this.prefixes.get(namespace) ?? this.usedPrefixes.claim(wanted);
    this.prefixes.set(namespace, prefix);
    return prefix;
  }
}
