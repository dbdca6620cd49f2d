// Values that hold a prefix take its namespace with them, so that they mean the same in JSON.
import { XSI_NAMESPACE } from '../../shape/names.js';
import { leadingWord, splitQName } from '../../shape/qnames.js';
import type { Attribute } from '../scan/attributes.js';
import type { Frame } from './element-state.js';
import { type PlainObject, getOwn, defineOwn } from '../own-properties.js';
import { cutterOf } from './document-state.js';
import { trim } from './scalar-value.js';

/** `t:a` becomes `{urn:t}t:a`. A name that will mean the same where it is written back stays bare. */
export function expandQName(frame: Frame, text: string): string {
  const written = trim(text);
  const [prefix] = splitQName(written) ?? [];
  if (prefix === undefined || prefix === 'xml') return written;
  const namespace = namespaceOf(frame, prefix) ?? (prefix ? undefined : '');
  if (namespace === undefined || (!prefix && namespace === frame.element.defaultNamespace))
    return written;
  cutterOf(frame.reading).spend(namespace.length, frame.start);
  return `{${namespace}}${written}`;
}

/** Of XML Schema's own attributes, only the type is data. */
export function isKept({ name, namespace }: Attribute): boolean {
  return namespace !== XSI_NAMESPACE || name.local === 'type';
}

/** Keeps an undeclared attribute as it was written, beside the declarations that it needs. Returns false if its key is taken. */
export function keepAttribute(frame: Frame, key: string, attribute: Attribute): boolean {
  const { name, namespace, value } = attribute;
  if (getOwn(frame.value, key) === undefined) defineOwn(frame.value as PlainObject, key, {});
  const kept = getOwn(frame.value, key) as PlainObject;
  const isType = namespace === XSI_NAMESPACE;
  // A document may bind the prefix xsi to another namespace.
  if (Object.hasOwn(kept, isType ? 'xsi:type' : name.qualified)) return false;
  if (isType) return (defineOwn(kept, 'xsi:type', expandQName(frame, value)), true);
  for (const prefix of [name.prefix, leadingWord(value)]) {
    const bound = prefix && prefix !== 'xml' ? namespaceOf(frame, prefix) : undefined;
    if (bound === undefined || Object.hasOwn(kept, `xmlns:${prefix}`)) continue;
    cutterOf(frame.reading).spend(bound.length, frame.start);
    kept[`xmlns:${prefix}`] = bound;
  }
  defineOwn(kept, name.qualified, value);
  return true;
}

function namespaceOf({ declared, reading }: Frame, prefix: string): string | undefined {
  return (
    declared?.find((binding) => binding.prefix === prefix)?.uri ??
    reading.scanner.namespaces.resolve(prefix)
  );
}
