import { isPresenceFlag } from '../../shape/presence.js';
import { clip, quote, type XmlReadError } from '../errors.js';
import { addOrAppend, defineOwn, getOwn, type PlainObject } from '../own-properties.js';
import { HAS_MARKUP, NOT_BLANK } from '../scan/byte-classes.js';
import type { Scanner } from '../scan/scanner.js';
import { readAttributes } from './attributes.js';
import { chooseMember } from './choose-member.js';
import { extractorOf } from './document-state.js';
import { dropElement } from './dropped.js';
import { ElementState } from './element-state.js';
import { placeTextRun, valueOf } from './element-value.js';
import { findMapping, keyAttributeOf, mapUndeclared } from './match-child.js';
import { containerOf, propertyOf } from './partial-value.js';
import { readPlanOf, type NodeMapping, type Predecessor } from './read-plan.js';
import { valueAt, type ScalarPlan } from './scalar-bytes.js';
import { isBlank } from './scalar-value.js';
import { addTextRun, noteKeptElement } from './text-runs.js';
import { isDeclaredKey } from './undeclared.js';

/**
 * Reads the element that the scanner has just entered into its parent's value.
 *
 * @param expected the mapping that came next the last time, which is tried first
 * @returns the element's mapping, or `undefined` if it is not declared
 */
export function readChild(
  parent: ElementState,
  expected: NodeMapping | undefined,
): NodeMapping | undefined {
  const { scanner } = parent.document;
  if (
    expected !== undefined &&
    expected.sentName === scanner.name &&
    expected.namespace === scanner.namespace
  ) {
    readElement(parent, expected, undefined, undefined);
    return expected;
  }
  const declared = findMapping(parent);
  const mapping = declared ?? mapUndeclared(parent);
  if (mapping === undefined) return undefined;
  if (declared === undefined) noteKeptElement(parent);
  if (mapping === parent.plan.markup) keepMarkup(parent, mapping);
  else if (mapping !== parent.plan.undeclared && mapping.leaf.keyed === undefined)
    readElement(parent, mapping, undefined, undefined);
  else readEntry(parent, mapping);
  return declared;
}

/** Reads an entry of a map, or an undeclared element. */
function readEntry(parent: ElementState, mapping: NodeMapping): void {
  const attribute = keyAttributeOf(parent, mapping);
  const key = attribute?.value ?? parent.document.scanner.name.local;
  parent.hasEntries = true;
  if (isDeclaredKey(parent, mapping.leaf, key)) dropElement(parent, 'key-taken');
  else readElement(parent, mapping, key, attribute?.name.qualified);
}

function readElement(
  parent: ElementState,
  mapping: NodeMapping,
  key: string | undefined,
  keyAttribute: string | undefined,
): void {
  const { document } = parent;
  const { scanner } = document;
  const { candidates } = mapping;
  const { comparison } = parent.plan;
  if (document.rules.skipsEmpty === true && key === undefined && skipIfEmpty(parent, mapping))
    return;
  const member = candidates.length > 1 ? chooseMember(parent, mapping) : undefined;
  const element = member?.element ?? candidates[0];
  const plan = member?.plan ?? (mapping.plan ??= readPlanOf(element.content, comparison));

  const whenEmpty = element.whenEmpty ?? plan.whenEmpty;

  // Most elements hold only a scalar. Those are read here, without an `ElementState`.
  if (
    plan.scalarPlan !== undefined &&
    scanner.attributeCount === 0 &&
    key === undefined &&
    whenEmpty === undefined
  ) {
    const { tagStart, depth } = scanner;
    const value = scanner.next() ? undefined : lastText(scanner, plan.scalarPlan, plan.isCdata);
    if (value !== undefined && parent.put(mapping, value))
      return document.rules.onElement?.(parent.value, mapping.leaf, key, element, tagStart);
    scanner.rewind(tagStart, depth);
  }

  const current = new ElementState(document, parent, mapping, element, plan, key);
  if (scanner.attributeCount > 0) readAttributes(current, keyAttribute);
  const isDefault = whenEmpty !== undefined && !current.isNil && peekContent(scanner) === 'nothing';
  let textValue: unknown;
  if (plan.isOpenContent) current.text = extractorOf(document).inner(element.defaultNamespace);
  else if (plan.isTextOrOpen && peekContent(scanner) === 'elements')
    current.put(plan.markup as NodeMapping, extractorOf(document).inner(element.defaultNamespace));
  else textValue = readContent(current);
  if (isDefault && plan.texts.length > 0) current.text = whenEmpty;
  const value = valueOf(current, textValue);

  if (key !== undefined) placeEntry(parent, current, key, value);
  else if (!parent.put(mapping, value)) {
    // An untyped property may hold a list, which is written as a repeated element.
    if (plan.kind !== 'any' || !mapping.field) throw repeatedElement(current);
    addOrAppend(...propertyOf(parent, mapping.leaf), value);
  }
  document.rules.onElement?.(parent.value, mapping.leaf, key, element, current.start);
}

export function repeatedElement(current: ElementState): XmlReadError {
  const name = clip(current.name.qualified);
  return current.error('duplicate', `The element <${name}> may appear only once`);
}

/** What the element that the scanner has just entered holds. The scanner stays where it is. */
function peekContent(scanner: Scanner): 'elements' | 'text' | 'nothing' {
  const { tagStart, depth } = scanner;
  const found = scanner.next() ? 'elements' : scanner.text() === '' ? 'nothing' : 'text';
  scanner.rewind(tagStart, depth);
  return found;
}

/**
 * Reads up to the end tag. If the content is only a text of the declared type, this returns its
 * value. Otherwise it leaves the content in `current`.
 */
function readContent(current: ElementState): unknown {
  const { plan } = current;
  const { scanner } = current.document;
  let predecessor = readScalars(current, plan.firstElement);
  let isChild = scanner.next();
  if (
    !isChild &&
    plan.text?.scalarPlan !== undefined &&
    (scanner.textFlags & NOT_BLANK) !== 0 &&
    !current.isNil
  ) {
    const value = lastText(scanner, plan.text.scalarPlan, plan.isCdata);
    if (value !== undefined) return value;
  }
  for (; ; isChild = scanner.next()) {
    if (plan.keepsBlanks || (scanner.textFlags & (NOT_BLANK | HAS_MARKUP)) !== 0)
      addTextRun(current);
    if (!isChild) return undefined;
    if (plan.isMixed) placeTextRun(current);
    const mapping = readChild(current, predecessor.next);
    if (mapping === undefined) continue;
    if (predecessor.next !== mapping) predecessor.next = mapping;
    predecessor = readScalars(current, mapping);
  }
}

/**
 * Reads children for as long as each is the one expected, and holds only a valid scalar. Returns the
 * last one that it read, or else `first`.
 */
function readScalars(current: ElementState, first: Predecessor): Predecessor {
  const { scanner, rules } = current.document;
  let last = first;
  if (current.plan.keepsBlanks || rules.onElement !== undefined) return last;
  for (let next = last.next; next?.sentName !== undefined; next = (last = next).next) {
    const { plan } = next;
    const { at } = scanner;
    if (plan?.scalarPlan === undefined || !scanner.nextText(next.sentName, next.namespace)) break;
    // An empty element may be skipped, or stand for a default.
    const value =
      (scanner.textFlags & NOT_BLANK) === 0
        ? undefined
        : lastText(scanner, plan.scalarPlan, plan.isCdata);
    if (value !== undefined && current.put(next, value)) continue;
    scanner.at = at;
    break;
  }
  return last;
}

/** The value of the text that the scanner has just passed. `undefined` if that is empty or invalid. */
function lastText(scanner: Scanner, plan: ScalarPlan, isCdata: boolean): unknown {
  const { textStart, textEnd, textFlags } = scanner;
  return valueAt(plan, scanner, textStart, textEnd, textFlags, isCdata ? 'cdata' : 'text');
}

/**
 * Skips an empty element for an optional property, or for an item of one. Returns whether it did.
 */
function skipIfEmpty(parent: ElementState, mapping: NodeMapping): boolean {
  const { scanner } = parent.document;
  const { field, leaf, candidates } = mapping;
  const [first] = leaf.path;
  const owner =
    mapping.placement === 'property-item' && first.kind === 'field' ? first.field : field;
  if (owner?.required !== false || scanner.attributeCount > 0 || isPresenceFlag(owner.node))
    return false;

  const { tagStart, depth } = scanner;
  const hasChildren = scanner.next();
  // An object with only blanks is empty, but a string of blanks is not.
  const { kind } = candidates[0].content;
  const isEmpty =
    !hasChildren &&
    (kind === 'object' || kind === 'list' ? isBlank(scanner.text()) : scanner.text() === '');
  if (isEmpty && (!field || parent.put(mapping, undefined))) return true;
  scanner.rewind(tagStart, depth);
  return false;
}

function keepMarkup(parent: ElementState, mapping: NodeMapping): void {
  const text = extractorOf(parent.document).outer(parent.element.defaultNamespace);
  if (parent.put(mapping, text)) return;
  const [holder, key] = propertyOf(parent, mapping.leaf);
  defineOwn(holder, key, (holder[key] as string) + text);
}

function placeEntry(
  parent: ElementState,
  current: ElementState,
  key: string,
  value: unknown,
): void {
  const { leaf } = current.mapping;
  const holder = (leaf.path.length === 0 ? parent.value : containerOf(parent, leaf)) as PlainObject;
  if (current.plan.kind === 'any') addOrAppend(holder, key, value);
  else if (getOwn(holder, key) === undefined) defineOwn(holder, key, value);
  else throw current.error('duplicate', `The key ${quote(key)} may appear only once`);
}
