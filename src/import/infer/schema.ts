import { expandedName, XSI_NAMESPACE, XSD_NAMESPACE } from '../../shape/names.js';
import type { Origin } from '../classes/dto.js';
import { Identifiers, pascalCase } from '../code/identifiers.js';
import {
  childElements,
  parseTree,
  textOf,
  type TreeAttribute,
  type NamespaceScope,
  type Tree,
} from '../../xsd/tree.js';
import { xs, type Attributes, type Lines } from '../../xsd/xml-builder.js';
import { isNilFlag, ElementGroups, type ElementGroup } from './element-groups.js';
import { orderNames } from './order.js';
import { simpleTypeOf } from './simple-type.js';

/** What the elements of a group hold, as XSD. */
interface GroupContent {
  readonly attributes: Lines[];
  /** The type of their text, if they hold no elements. */
  readonly text?: string;
  readonly isNillable: boolean;
  /** Those that are not read as `null`. */
  readonly elements: readonly Tree[];
}

/**
 * Describes samples as one schema, for the importer. Each declaration names its own
 * `targetNamespace`, as XSD 1.1 lets local ones, so no element needs to be global but the roots.
 */
export class InferredSchema {
  /** By the name of each type that `tree` has written. */
  readonly origins = new Map<string, Origin>();
  private readonly groups: ElementGroups;
  private readonly rootGroups: ReadonlySet<ElementGroup>;
  private readonly contents = new Map<ElementGroup, GroupContent>();
  private readonly typeNames = new Map<ElementGroup, string>();
  private readonly names = new Identifiers([]);
  private readonly taken = new Set<string>();

  constructor(roots: readonly Tree[]) {
    this.groups = new ElementGroups(roots);
    this.rootGroups = new Set(roots.map((root) => this.groups.of(root)));
  }

  /** @param prefixes those that the classes are to write */
  tree(targetNamespace: string, prefixes: NamespaceScope): Tree {
    const parts = [...this.rootGroups].map((group) =>
      xs('element', { ...nameOf(group.elements[0].tag), type: this.typeName(group) }),
    );
    // Writing a type may add more to the map, and this loop visits those too.
    for (const [group, name] of this.typeNames) parts.push(this.complexType(group, name));
    const attributes = { xmlns: targetNamespace, 'xmlns:xs': XSD_NAMESPACE, targetNamespace };
    const root = parseTree(Buffer.from(xs('schema', attributes, parts.flat()).join('\n')));
    // The classes take their prefixes from the root. They are not declared in the text, where a
    // sample's own `xs` would clash with ours.
    return { ...root, tag: { ...root.tag, scope: prefixes } };
  }

  private typeName(group: ElementGroup): string {
    const { attributes, text } = this.contentOf(group);
    if (text && attributes.length === 0) return text;
    let name = this.typeNames.get(group);
    if (name === undefined) {
      const short = pascalCase(group.elements[0].tag.local);
      const isLong = this.taken.has(short) && group.parent !== '';
      const wanted = isLong ? pascalCase(group.parent) + short : short;
      name = this.names.claim(wanted);
      const { namespace } = group.elements[0].tag;
      this.origins.set(name, { namespace, isNumbered: name !== wanted });
      this.taken.add(name);
      this.typeNames.set(group, name);
    }
    return name;
  }

  private complexType(group: ElementGroup, name: string | false): Lines {
    const { attributes, text, elements } = this.contentOf(group);
    if (text === undefined || elements.every(({ children }) => children.length === 0)) {
      const sequence = xs('sequence', {}, this.particles(elements).flat());
      const mixed = group.form === 'mixed' && 'true';
      return xs('complexType', { name, mixed }, sequence, attributes.flat());
    }
    const extension = xs('extension', { base: text }, attributes.flat());
    return xs('complexType', { name }, xs('simpleContent', {}, extension));
  }

  private particles(parents: readonly Tree[]): Lines[] {
    const sequences = parents.map((parent) =>
      childElements(parent).map(({ tag }) => expandedName(tag)),
    );
    const uses = new Map<
      string,
      { group: ElementGroup; parentCount: number; last: number; repeats: boolean }
    >();
    parents.forEach((parent, index) => {
      childElements(parent).forEach((child, at) => {
        const name = sequences[index][at];
        const use = uses.get(name);
        if (!use) {
          const group = this.groups.of(child, parent);
          uses.set(name, { group, parentCount: 1, last: index, repeats: false });
        } else if (use.last === index) use.repeats = true;
        else Object.assign(use, { parentCount: use.parentCount + 1, last: index });
      });
    });
    return orderNames(sequences).map((names) => {
      const members = names.flatMap((name) => uses.get(name) ?? []);
      if (members.length > 1) {
        const choices = members.map(({ group }) => this.element(group, false, false));
        return xs('choice', { minOccurs: '0', maxOccurs: 'unbounded' }, choices.flat());
      }
      const [{ group, parentCount, repeats }] = members;
      const isList = repeats || (uses.size === 1 && isPlural(parents[0], group.elements[0]));
      return this.element(group, parentCount < parents.length, isList);
    });
  }

  private element(group: ElementGroup, isOptional: boolean, isList: boolean): Lines {
    const options = {
      ...nameOf(group.elements[0].tag),
      minOccurs: isOptional && '0',
      maxOccurs: isList && 'unbounded',
      nillable: this.contentOf(group).isNillable && 'true',
    };
    // The importer makes a wrapped list of an anonymous type that holds only a list.
    return !isList && this.isWrapper(group)
      ? xs('element', options, this.complexType(group, false))
      : xs('element', { ...options, type: this.typeName(group) });
  }

  private isWrapper(group: ElementGroup): boolean {
    const { attributes, isNillable, elements } = this.contentOf(group);
    const isBare = group.form === 'elements' && attributes.length === 0 && !isNillable;
    if (!isBare || group.parts.size > 1 || this.rootGroups.has(group)) return false;
    const lists = elements.map(childElements).filter((list) => list.length > 0);
    const [[item]] = lists;
    return (
      item.tag.namespace === elements[0].tag.namespace &&
      (lists.some((list) => list.length > 1) || isPlural(elements[0], item))
    );
  }

  private contentOf(group: ElementGroup): GroupContent {
    let content = this.contents.get(group);
    if (content) return content;
    const isLeaf = group.form === 'text' || group.form === 'empty';
    const isFlagged = ({ tag }: Tree): boolean => tag.attributes.some(isNilFlag);
    const flagged = group.elements.filter(isFlagged);
    // Where `null` could not give the element back as it was, `xsi:nil` is an attribute like any other.
    const isNillable =
      flagged.length > 0 &&
      flagged.every(isPlainNil) &&
      !this.rootGroups.has(group) &&
      !(isLeaf && group.parts.size > 0);
    const elements = group.elements.filter((element) => !(isNillable && isFlagged(element)));
    const attributes = Map.groupBy(
      elements.flatMap(({ tag }) => tag.attributes),
      expandedName,
    );
    content = {
      attributes: [...attributes.values()].map((uses) => attribute(uses, elements.length)),
      text: isLeaf
        ? `xs:${simpleTypeOf(group.elements[0].tag.local, elements.map(textOf))}`
        : undefined,
      isNillable,
      elements,
    };
    this.contents.set(group, content);
    return content;
  }
}

function attribute(uses: readonly TreeAttribute[], parentCount: number): Lines {
  const isXsi = uses[0].namespace === XSI_NAMESPACE;
  return xs('attribute', {
    ...nameOf(uses[0]),
    type: `xs:${simpleTypeOf(
      uses[0].local,
      uses.map(({ value }) => value),
    )}`,
    use: uses.length === parentCount && !isXsi && 'required',
  });
}

function isPlainNil({ tag: { attributes }, children }: Tree): boolean {
  return attributes.length === 1 && attributes[0].value === 'true' && children.length === 0;
}

/** `<lines>` holds a list of `<line>`, even if each sample has only one. */
function isPlural(parent: Tree, child: Tree): boolean {
  const [many, one] = [parent, child].map(({ tag }) => pascalCase(tag.local).toLowerCase());
  const plurals = [`${one}s`, `${one}es`, one.replace(/y?$/, 'ies'), `${one}list`, `arrayof${one}`];
  return plurals.some((plural) => many.endsWith(plural));
}

function nameOf({ local, namespace }: { local: string; namespace: string }): Attributes {
  return { name: local, targetNamespace: namespace };
}
