import { quote } from '../../codec/errors.js';
import { XML_NAMESPACE, XSI_NAMESPACE } from '../../shape/names.js';
import { Identifiers } from '../code/identifiers.js';
import { childElements, type NamespaceScope, type Tree } from '../../xsd/tree.js';

const RESERVED: NamespaceScope = new Map([
  ['xml', XML_NAMESPACE],
  ['xsi', XSI_NAMESPACE],
]);
const PREFIX = /(?<![\p{L}\p{N}_.-])[\p{L}_][\p{L}\p{N}_.-]*(?=:[\p{L}_])/gu;

/** How the samples spell their namespaces. Where they differ, the first spelling is kept. */
export class Prefixes {
  /** The namespaces of elements that have no prefix. */
  readonly unprefixed = new Set<string>();
  /** The prefixes that values use, as in `xsi:type="geo:Circle"`, which must keep their meaning. */
  readonly inValues = new Map<string, string>();
  private readonly elementNamespaces = new Set<string>();
  private readonly byNamespace = new Map<string, string>();

  add(root: Tree, note: (at: Tree, text: string) => void): void {
    const all = [root];
    for (const tree of all) {
      const { name, namespace, attributes, scope } = tree.tag;
      if (!this.elementNamespaces.has(namespace) && !name.includes(':'))
        this.unprefixed.add(namespace);
      this.elementNamespaces.add(namespace);
      for (const each of [tree.tag, ...attributes]) {
        if (each.name.includes(':') && !this.byNamespace.has(each.namespace))
          this.byNamespace.set(each.namespace, each.name.split(':')[0]);
      }
      for (const value of [...attributes.map((each) => each.value), ...tree.children]) {
        if (typeof value !== 'string' || !value.includes(':')) continue;
        for (const prefix of value.match(PREFIX) ?? []) {
          if (!this.bind(prefix, scope.get(prefix)))
            note(
              tree,
              `the prefix ${quote(prefix)} in a value is written with another namespace, as the samples use it for more than one`,
            );
        }
      }
      for (const child of childElements(tree)) all.push(child);
    }
  }

  /** A prefix of its own for each namespace that the samples' names give one. */
  get scope(): NamespaceScope {
    const free = new Identifiers([...RESERVED.keys(), ...this.inValues.keys()]);
    const named = [...this.byNamespace].map(([namespace, prefix]): [string, string] => [
      this.inValues.get(prefix) === namespace ? prefix : free.claim(prefix),
      namespace,
    ]);
    return new Map([...named, ...this.inValues]);
  }

  /** False if the prefix means something else already. */
  private bind(prefix: string, namespace: string | undefined): boolean {
    if (namespace === undefined || prefix === 'xml') return true;
    if ((RESERVED.get(prefix) ?? this.inValues.get(prefix) ?? namespace) !== namespace)
      return false;
    this.inValues.set(prefix, namespace);
    return true;
  }
}
