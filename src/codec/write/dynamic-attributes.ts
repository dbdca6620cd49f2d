// Writes the attributes whose names depend on the value: those from a map of undeclared attributes,
// and the namespace declarations for prefixes in that map and in qualified names.
import { isRecord } from '../../common/objects.js';
import { layoutOf } from '../../shape/layout.js';
import {
  expandedName,
  hasInvalidCharacter,
  isName,
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  XSI_NAMESPACE,
} from '../../shape/names.js';
import { RESERVED } from '../../shape/namespaces.js';
import { keyIn, type ElementNode, type Node } from '../../shape/nodes.js';
import { holdsQNames, leadingWord, splitQName } from '../../shape/qnames.js';
import { quote } from '../errors.js';
import { jsonValue } from '../json-value.js';
import { ATTRIBUTE, VERBATIM } from './output.js';
import type { Tags } from './tag.js';
import { mismatch, WriteFailure } from './write-failure.js';
import type { WriteState } from './write-state.js';

const EXPANDED = /^\{(.*)\}([^{}]+)$/s;

export function hasDynamicAttributes({ content }: ElementNode): boolean {
  const { attributes, texts } = layoutOf(content);
  return (
    (content.kind === 'object' && content.anyAttributes !== undefined) ||
    [...attributes, ...texts].some(({ node }) => holdsQNames(node.scalar))
  );
}

/** Adds them to the open start tag. Returns the value with each `{urn:t}t:a` changed to `t:a`. */
export function writeDynamicAttributes(
  out: WriteState,
  element: ElementNode,
  tags: Tags,
  value: unknown,
): unknown {
  const { content } = element;
  const tag = new StartTag(out, element);
  const key = content.kind === 'object' ? content.anyAttributes : undefined;
  try {
    if (key !== undefined && isRecord(value)) tag.addAll(jsonProperty(value, key), tags);
  } catch (error) {
    throw WriteFailure.at(error, key as string);
  }
  return tag.withPrefixes(content, value);
}

function jsonProperty(holder: Record<string, unknown>, key: string): unknown {
  return Object.prototype.propertyIsEnumerable.call(holder, key)
    ? (jsonValue(holder[key], key) ?? null)
    : null;
}

class StartTag {
  /** Prefix to namespace, for those that this tag declares. */
  private readonly declared = new Map<string, string>();
  private readonly chosen = new Map<string, string>();
  private count = 0;

  constructor(
    private readonly out: WriteState,
    private readonly element: ElementNode,
  ) {}

  withPrefixes(node: Node, value: unknown): unknown {
    if (node.kind === 'text' || node.kind === 'attribute') {
      if (!holdsQNames(node.scalar)) return value;
      return Array.isArray(value) ? value.map((item) => this.qName(item)) : this.qName(value);
    }
    if (node.kind === 'list' && node.item.kind !== 'element' && Array.isArray(value))
      return value.map((item, at) => this.withPrefixes(node.item, jsonValue(item, at)));
    if (node.kind !== 'object' || !isRecord(value)) return value;
    let copy = value;
    for (const field of node.fields) {
      if (field.node.kind === 'element') continue;
      const key = keyIn(field, value);
      const held = jsonProperty(value, key);
      try {
        const spelled = this.withPrefixes(field.node, held);
        if (spelled !== held) copy = { ...copy, [key]: spelled };
      } catch (error) {
        throw WriteFailure.at(error, key);
      }
    }
    return copy;
  }

  addAll(attributes: unknown, tags: Tags): void {
    if (attributes === null) return;
    if (!isRecord(attributes)) throw mismatch('a map of attributes', attributes);
    const texts = new Map<string, string>();
    for (const key of Object.keys(attributes)) {
      const value = jsonProperty(attributes, key) as string | number | boolean | object | null;
      if (typeof value !== 'object') texts.set(key, String(value));
      else if (value !== null) throw WriteFailure.at(mismatch('a scalar', value), key);
    }
    const { content, constants } = this.element;
    const taken = new Set(layoutOf(content).attributes.map(({ node }) => expandedName(node.name)));
    const rename = (prefix: string): string | undefined => {
      const namespace = isName(prefix) ? texts.get(`xmlns:${prefix}`) : undefined;
      return namespace === undefined ? undefined : this.bind(namespace, prefix);
    };
    for (const [key, text] of texts) {
      const [prefix, local] = splitQName(key) ?? [];
      if (prefix === undefined || local === undefined || key === 'xmlns')
        throw new WriteFailure(
          'invalid-name',
          `${quote(key)} cannot be the name of an attribute. Use a valid XML name as the key.`,
        );
      if (prefix === 'xmlns') continue;
      const namespace = prefix && (texts.get(`xmlns:${prefix}`) ?? RESERVED.get(prefix));
      if (namespace === undefined)
        throw new WriteFailure(
          'invalid-name',
          `${quote(key)} needs its namespace, as ${quote(`xmlns:${prefix}`)}. Add that key beside it, with the namespace as its value.`,
        );
      const name = prefix ? `${this.bind(namespace, prefix)}:${local}` : local;
      const isXsi = namespace === XSI_NAMESPACE;
      const isTaken =
        taken.size === taken.add(expandedName({ local, namespace })).size ||
        (isXsi && (local === 'nil' || constants.has(`xsi:${local}`))) ||
        tags.key?.attribute.markup === ` ${name}="`;
      if (isTaken)
        throw new WriteFailure(
          'name-taken',
          `the element has the attribute ${quote(key)} already. Remove that key from the map of attributes.`,
        );
      const word = leadingWord(text);
      const spelled =
        isXsi && EXPANDED.test(text)
          ? (this.qName(text) as string)
          : (rename(word) ?? word) + text.slice(word.length);
      this.write(name, spelled);
    }
  }

  private qName(value: unknown): unknown {
    const match = typeof value === 'string' ? EXPANDED.exec(value) : null;
    if (!match) return value;
    const [, namespace, written] = match;
    const [prefix, local] = splitQName(written) ?? [];
    if (prefix === undefined)
      throw new WriteFailure(
        'invalid-name',
        `${quote(written)} is not a qualified name. After the {namespace}, write an XML name, with or without a prefix.`,
      );
    if (namespace === this.element.defaultNamespace && !(prefix && namespace)) return local;
    if (namespace) return `${this.bind(namespace, prefix)}:${local}`;
    throw new WriteFailure(
      'invalid-name',
      `${quote(written)} is in no namespace, but its element has a default one, which a reader would apply to it. Give the value a namespace.`,
    );
  }

  /** A prefix for the namespace: the wanted one, unless it means something else here or below. */
  private bind(namespace: string, wanted: string): string {
    if (namespace === XML_NAMESPACE) return 'xml';
    if (namespace === '' || namespace === XMLNS_NAMESPACE)
      throw new WriteFailure(
        'invalid-name',
        `a prefix cannot stand for ${quote(namespace)}. Give it another namespace.`,
      );
    if (hasInvalidCharacter(namespace))
      throw new WriteFailure(
        'invalid-character',
        `the namespace ${quote(namespace)} has a character that XML cannot hold.`,
      );
    if (namespace === XSI_NAMESPACE && this.out.xsi !== 'local') {
      if (this.out.xsi === 'unused') this.out.xsi = 'needed';
      return 'xsi';
    }
    const { prefixes } = this.out;
    const meanings = prefixes.get(wanted);
    if (meanings?.size === 1 && meanings.has(namespace)) return wanted;
    if (this.declared.get(wanted) === namespace) return wanted;
    const isFree = (prefix: string): boolean =>
      !['', 'xmlns'].includes(prefix) &&
      !(RESERVED.has(prefix) || prefixes.has(prefix) || this.declared.has(prefix));
    let prefix = isFree(wanted) ? wanted : (this.chosen.get(namespace) ?? '');
    if (this.declared.has(prefix)) return prefix;
    while (!isFree(prefix)) prefix = `ns${++this.count}`;
    this.declared.set(prefix, namespace);
    this.chosen.set(namespace, prefix);
    this.write(`xmlns:${prefix}`, namespace);
    return prefix;
  }

  private write(name: string, value: string): void {
    this.out.text(` ${name}="`, VERBATIM);
    this.out.text(value, ATTRIBUTE);
    this.out.text('"', VERBATIM);
  }
}
