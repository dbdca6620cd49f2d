// A prefix inside a value, as in `type="t:a"`, means nothing outside its document. So the value is
// read together with the prefix's namespace.
import { XSI_NAMESPACE } from '../../shape/names.js';
import { leadingWord, splitQName } from '../../shape/qnames.js';
import { defineOwn, getOwn, type PlainObject } from '../own-properties.js';
import type { Attribute } from '../scan/attributes.js';
import { extractorOf } from './document-state.js';
import type { ElementState } from './element-state.js';
import { trim } from './scalar-value.js';

/**
 * `t:a` becomes `{urn:t}t:a`. A name with no prefix stays as it is, if its namespace is the default
 * one when the element is written again.
 */
export function expandQName(current: ElementState, text: string): string {
  const written = trim(text);
  const [prefix] = splitQName(written) ?? [];
  if (prefix === undefined || prefix === 'xml') return written;
  const namespace = namespaceOf(current, prefix) ?? (prefix ? undefined : '');
  if (namespace === undefined || (!prefix && namespace === current.element.defaultNamespace))
    return written;
  extractorOf(current.document).countCopied(namespace.length, current.start);
  return `{${namespace}}${written}`;
}

/** Every attribute is data, except the `xsi:` attributes other than `xsi:type`. */
export function isDataAttribute({ name, namespace }: Attribute): boolean {
  return namespace !== XSI_NAMESPACE || name.local === 'type';
}

/**
 * Stores an undeclared attribute in the map at `key`, with the namespace declarations that it
 * needs. Returns false if the map has that name already.
 */
export function keepAttribute(current: ElementState, key: string, attribute: Attribute): boolean {
  const { name, namespace, value } = attribute;
  if (getOwn(current.value, key) === undefined) defineOwn(current.value as PlainObject, key, {});
  const kept = getOwn(current.value, key) as PlainObject;
  const isType = namespace === XSI_NAMESPACE;
  // A document may bind the prefix xsi to another namespace.
  if (Object.hasOwn(kept, isType ? 'xsi:type' : name.qualified)) return false;
  if (isType) return (defineOwn(kept, 'xsi:type', expandQName(current, value)), true);
  for (const prefix of [name.prefix, leadingWord(value)]) {
    const bound = prefix && prefix !== 'xml' ? namespaceOf(current, prefix) : undefined;
    if (bound === undefined || Object.hasOwn(kept, `xmlns:${prefix}`)) continue;
    extractorOf(current.document).countCopied(bound.length, current.start);
    kept[`xmlns:${prefix}`] = bound;
  }
  defineOwn(kept, name.qualified, value);
  return true;
}

function namespaceOf({ declared, document }: ElementState, prefix: string): string | undefined {
  return (
    declared?.find((binding) => binding.prefix === prefix)?.uri ??
    document.scanner.namespaces.resolve(prefix)
  );
}
