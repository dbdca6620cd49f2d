import { setupError } from '../common/setup-error.js';
import { layoutOf } from './layout.js';
import {
  createName,
  hasInvalidCharacter,
  isName,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  XSI_NAMESPACE,
} from './names.js';
import type { ElementNode, Name } from './nodes.js';
import type { XmlObject } from './schema.js';

export const RESERVED: ReadonlyMap<string, string> = new Map([
  ['xml', XML_NAMESPACE],
  ['xsi', XSI_NAMESPACE],
]);

/** The prefixes that an object or a list binds, and the bindings of those inside it, in order. */
export type Bindings = ({ prefix: string; namespace: string } | Bindings)[];

/** Resolves the names of one Shape, and decides where each prefix is declared. */
export class Namespaces {
  /** The namespaces that each prefix stands for somewhere in the Shape. */
  readonly prefixes = new Map<string, Set<string>>();
  /** Whether a name took its prefix or its namespace from what other names had bound before it. */
  dependsOnOrder = false;
  /** The bindings of the objects and lists that are being built, innermost last. */
  private readonly open: Bindings[] = [];
  private readonly applied = new Set<Bindings>();

  /** An element without a namespace is in `inherited`; an attribute, which passes none, has none. */
  name(written: string, xml: XmlObject, where: string, inherited?: string): Name {
    const colon = typeof written === 'string' ? written.indexOf(':') : -1;
    const local = colon < 0 ? written : written.slice(colon + 1);
    let prefix = colon < 0 ? (xml.prefix ?? '') : written.slice(0, colon);
    const isDeclaration = inherited === undefined && !prefix && local === 'xmlns';
    if (typeof local !== 'string' || !isName(local) || colon === 0 || isDeclaration) {
      throw setupError(
        where,
        `${JSON.stringify(written)} is not a valid XML name. Use letters, digits, "_", "-" and ".", and start with a letter or "_".`,
      );
    }
    let namespace = xml['x-unqualified'] ? '' : xml.namespace;
    if (namespace) checkCharacters(namespace, where);
    if (namespace && !prefix && (inherited === undefined || namespace === XML_NAMESPACE)) {
      prefix = this.prefixFor(namespace);
    }
    if (prefix) {
      namespace ??= RESERVED.get(prefix) ?? this.namespaceFor(prefix);
      this.bind(prefix, namespace, where);
    }
    return createName(local, namespace ?? inherited ?? '', prefix);
  }

  bind(prefix: string, namespace: string | undefined, where: string): void {
    if (!isName(prefix) || prefix === 'xmlns') {
      throw setupError(
        where,
        `${JSON.stringify(prefix)} is not a valid XML prefix. Use a short name with no colon, such as "ns".`,
      );
    }
    if (!namespace)
      throw setupError(
        where,
        `the prefix "${prefix}" needs a namespace. Pass "namespace" beside "prefix".`,
      );
    checkCharacters(namespace, where);
    const reserved = RESERVED.get(prefix);
    if (reserved && reserved !== namespace) {
      throw setupError(
        where,
        `the prefix "${prefix}" is reserved for ${reserved}. Choose another prefix.`,
      );
    }
    if (namespace === XMLNS_NAMESPACE || (namespace === XML_NAMESPACE && prefix !== 'xml')) {
      throw setupError(
        where,
        `the prefix "${prefix}" cannot stand for ${namespace}, which XML reserves.`,
      );
    }
    if (prefix === 'xml') return;
    this.open.at(-1)?.push({ prefix, namespace });
    this.add(prefix, namespace);
  }

  /** Gives a list that collects all that is bound until the matching `end`. */
  begin(): Bindings {
    const bindings: Bindings = [];
    this.open.at(-1)?.push(bindings);
    this.open.push(bindings);
    this.applied.add(bindings);
    return bindings;
  }

  end(): void {
    this.open.pop();
  }

  /** For a node that is used again: binds what building it again would, in the same order. */
  reuse(bindings: Bindings): void {
    this.open.at(-1)?.push(bindings);
    this.apply(bindings);
  }

  get hasPrefixOfTwoMeanings(): boolean {
    return [...this.prefixes.values()].some((namespaces) => namespaces.size > 1);
  }

  /** A prefix with one meaning is declared on the root; any other, on each element that uses it. */
  declare(roots: readonly ElementNode[], elements: readonly ElementNode[]): void {
    for (const [prefix, [namespace, other]] of this.prefixes) {
      if (other !== undefined) continue;
      for (const root of roots) root.constants.set(`xmlns:${prefix}`, namespace);
    }
    for (const element of elements) {
      const attributes =
        element.content.kind === 'text' ? [] : layoutOf(element.content).attributes;
      const users = [element, ...attributes.map(({ node, where }) => ({ name: node.name, where }))];
      for (const { name, where } of users) {
        if ((this.prefixes.get(name.prefix)?.size ?? 0) < 2) continue;
        const taken = element.constants.get(`xmlns:${name.prefix}`) ?? name.namespace;
        if (taken !== name.namespace) {
          throw setupError(
            where,
            `the prefix "${name.prefix}" stands for both ${taken} and ${name.namespace} on <${element.name.qualified}>. Give one of the namespaces another prefix.`,
          );
        }
        element.constants.set(`xmlns:${name.prefix}`, name.namespace);
      }
    }
  }

  private add(prefix: string, namespace: string): void {
    this.prefixes.set(prefix, (this.prefixes.get(prefix) ?? new Set<string>()).add(namespace));
  }

  private apply(bindings: Bindings): void {
    if (this.applied.has(bindings)) return;
    this.applied.add(bindings);
    for (const each of bindings)
      if (Array.isArray(each)) this.apply(each);
      else this.add(each.prefix, each.namespace);
  }

  private namespaceFor(prefix: string): string | undefined {
    this.dependsOnOrder = true;
    return [...(this.prefixes.get(prefix) ?? [])][0];
  }

  private prefixFor(namespace: string): string {
    for (const [prefix, reserved] of RESERVED) if (reserved === namespace) return prefix;
    this.dependsOnOrder = true;
    for (const [prefix, all] of this.prefixes) if (all.has(namespace)) return prefix;
    let count = 1;
    while (this.prefixes.has(`ns${count}`)) count++;
    return `ns${count}`;
  }
}

function checkCharacters(namespace: string, where: string): void {
  if (hasInvalidCharacter(namespace))
    throw setupError(
      where,
      `the namespace ${JSON.stringify(namespace)} has a character that XML cannot hold.`,
    );
}
