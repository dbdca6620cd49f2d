import { isName, XML_NAMESPACE, XMLNS_NAMESPACE } from '../../shape/names.js';
import { clip, quote } from '../errors.js';
import { Scope } from './scope.js';

export interface Attribute {
  readonly name: string;
  local: string;
  namespace: string;
  readonly value: string;
}

const MAX_KNOWN = 1024;
/** A namespace is declared once but repeated in each of a validator's messages. */
const MAX_NAMESPACE_LENGTH = 1024;

export function involvesNamespaces({ name }: Attribute): boolean {
  return name === 'xmlns' || name.includes(':');
}

/** Applies Namespaces in XML to the names of one document. */
export class QualifiedNames {
  /** A document uses few names many times, so each is checked and split once. */
  private readonly known = new Map<string, { prefix: string; local: string }>();

  constructor(private readonly refuse: (problem: string) => never) {}

  /** For a name with a colon. */
  split(name: string): { prefix: string; local: string } {
    let parts = this.known.get(name);
    if (parts === undefined) {
      const colon = name.indexOf(':');
      parts = { prefix: name.slice(0, colon), local: name.slice(colon + 1) };
      if (colon === 0 || !isName(parts.local)) this.refuse(`${quote(name)} is not a valid name`);
      if (this.known.size < MAX_KNOWN) this.known.set(name, parts);
    }
    return parts;
  }

  namespaceOf(prefix: string, scope: Scope): string {
    return scope.resolve(prefix) ?? this.refuse(`the prefix ${quote(prefix)} is not declared`);
  }

  /** Takes the declarations out of an element's attributes, and resolves the names of the rest. */
  qualify(all: readonly Attribute[], outer: Scope): [Scope, Attribute[]] {
    const attributes = all.filter(({ name }) => !isDeclaration(name));
    const scope = attributes.length < all.length ? new Scope(outer, this.declarations(all)) : outer;
    const prefixed = attributes.filter(involvesNamespaces);
    for (const attribute of prefixed) {
      const { prefix, local } = this.split(attribute.name);
      attribute.namespace = this.namespaceOf(prefix, scope);
      attribute.local = local;
    }
    if (prefixed.length > 1) this.refuseTwins(prefixed);
    return [scope, attributes];
  }

  private declarations(attributes: readonly Attribute[]): Map<string, string> {
    const declared = new Map<string, string>();
    for (const { name, value } of attributes) {
      if (!isDeclaration(name)) continue;
      const prefix = name.slice('xmlns:'.length);
      const isReserved =
        prefix === 'xmlns' ||
        value === XMLNS_NAMESPACE ||
        (prefix === 'xml') !== (value === XML_NAMESPACE);
      if (isReserved || (name !== 'xmlns' && (!value || !isName(prefix)))) {
        this.refuse(`${clip(name)}=${quote(value)} is not a valid namespace declaration`);
      }
      if (value.length > MAX_NAMESPACE_LENGTH)
        this.refuse(
          `the namespace of ${clip(name)} is longer than ${MAX_NAMESPACE_LENGTH} characters`,
        );
      declared.set(prefix, value);
    }
    return declared;
  }

  /** Two prefixes may stand for one namespace. */
  private refuseTwins(attributes: readonly Attribute[]): void {
    const seen = new Map<string, string[]>();
    for (const { name, local, namespace } of attributes) {
      const namespaces = seen.get(local) ?? [];
      if (namespaces.includes(namespace)) this.refuse(`duplicate attribute: ${clip(name)}`);
      namespaces.push(namespace);
      seen.set(local, namespaces);
    }
  }
}

function isDeclaration(name: string): boolean {
  return name === 'xmlns' || name.startsWith('xmlns:');
}
