import { clip, quote } from '../errors.js';
import { FILLED, MARKED } from '../scan/byte-classes.js';
import type { Scanner } from '../scan/scanner.js';
import { reach, slotOf } from './partial-value.js';
import { type PlainObject, addOrAppend, getOwn, defineOwn } from '../own-properties.js';
import { readAttributes } from './attributes.js';
import { chooseMember } from './choose-member.js';
import { dropElement } from './dropped.js';
import { Frame } from './element-state.js';
import { cutterOf } from './document-state.js';
import { findTarget, keyAttributeOf, meetUndeclared } from './match-child.js';
import { readPlanOf, type Trail, type NodeMapping } from './read-plan.js';
import { valueAt } from './scalar-bytes.js';
import { isBlank } from './scalar-value.js';
import { isDeclaredKey } from './undeclared.js';
import { addTextRun, meetKeptElement } from './text-runs.js';
import { placeTextRun, valueOf } from './element-value.js';

/** Reads the element that the scanner has just entered into its parent's value. Gives its target. */
export function readChild(
  parent: Frame,
  expected: NodeMapping | undefined,
): NodeMapping | undefined {
  const { scanner } = parent.reading;
  if (
    expected !== undefined &&
    expected.spelling === scanner.name &&
    expected.namespace === scanner.namespace
  ) {
    readElement(parent, expected, undefined, undefined);
    return expected;
  }
  const declared = findTarget(parent);
  const target = declared ?? meetUndeclared(parent);
  if (target === undefined) return undefined;
  if (declared === undefined) meetKeptElement(parent);
  if (target === parent.plan.markup) keepMarkup(parent, target);
  else if (target !== parent.plan.rest && target.leaf.keyed === undefined)
    readElement(parent, target, undefined, undefined);
  else readEntry(parent, target);
  return declared;
}

/** Reads an entry of a map, or an undeclared element. */
function readEntry(parent: Frame, target: NodeMapping): void {
  const attribute = keyAttributeOf(parent, target);
  const key = attribute?.value ?? parent.reading.scanner.name.local;
  parent.hasEntries = true;
  if (isDeclaredKey(parent, target.leaf, key)) dropElement(parent, 'key-taken');
  else readElement(parent, target, key, attribute?.name.qualified);
}

function readElement(
  parent: Frame,
  target: NodeMapping,
  key: string | undefined,
  keyAttribute: string | undefined,
): void {
  const { reading } = parent;
  const { scanner } = reading;
  const { candidates } = target;
  const { comparison } = parent.plan;
  if (reading.rules.skipsEmpty === true && key === undefined && skipIfEmpty(parent, target)) return;
  const isUnion = candidates.length > 1;
  const element = isUnion ? chooseMember(parent, target) : candidates[0];
  const plan = isUnion
    ? readPlanOf(element.content, comparison)
    : (target.plan ??= readPlanOf(element.content, comparison));

  const whenEmpty = element.whenEmpty ?? plan.whenEmpty;

  // Most of any document is a scalar between two tags, which needs no frame.
  if (
    plan.form !== undefined &&
    scanner.attributeCount === 0 &&
    key === undefined &&
    whenEmpty === undefined
  ) {
    const { tagStart, depth } = scanner;
    const value = scanner.next()
      ? undefined
      : valueAt(
          plan.form,
          scanner,
          scanner.textStart,
          scanner.textEnd,
          scanner.textFlags,
          plan.isCdata ? 'cdata' : 'text',
        );
    if (value !== undefined && parent.put(target, value)) return;
    scanner.rewind(tagStart, depth);
  }

  const frame = new Frame(reading, parent, target, element, plan, key);
  if (scanner.attributeCount > 0) readAttributes(frame, keyAttribute);
  const isDefault = whenEmpty !== undefined && !frame.isNil && ahead(scanner) === 'nothing';
  let textValue: unknown;
  if (plan.isOpen) frame.text = cutterOf(reading).inner(element.defaultNamespace);
  else if (plan.isTextOrOpen && ahead(scanner) === 'elements')
    frame.put(plan.markup as NodeMapping, cutterOf(reading).inner(element.defaultNamespace));
  else textValue = readContent(frame);
  if (isDefault && plan.texts.length > 0) frame.text = whenEmpty;
  const value = valueOf(frame, textValue);

  if (key !== undefined) placeEntry(parent, frame, key, value);
  else if (!parent.put(target, value)) {
    // An untyped property may hold a list, which is written as a repeated element.
    if (plan.kind !== 'any' || !target.field)
      throw frame.error(
        'duplicate',
        `The element <${clip(frame.name.qualified)}> may appear only once`,
      );
    addOrAppend(...slotOf(parent, target.leaf), value);
  }
}

/** What the element that the scanner has just entered holds. The scanner stays where it is. */
function ahead(scanner: Scanner): 'elements' | 'text' | 'nothing' {
  const { tagStart, depth } = scanner;
  const found = scanner.next() ? 'elements' : scanner.text() === '' ? 'nothing' : 'text';
  scanner.rewind(tagStart, depth);
  return found;
}

/** Reads up to the end tag. Gives the value of the text, if that is all and it fits; else the frame has it. */
function readContent(frame: Frame): unknown {
  const { plan } = frame;
  const { scanner } = frame.reading;
  let isChild = scanner.next();
  if (
    !isChild &&
    plan.text?.form !== undefined &&
    (scanner.textFlags & FILLED) !== 0 &&
    !frame.isNil
  ) {
    const { textStart, textEnd, textFlags } = scanner;
    const value = valueAt(
      plan.text.form,
      scanner,
      textStart,
      textEnd,
      textFlags,
      plan.isCdata ? 'cdata' : 'text',
    );
    if (value !== undefined) return value;
  }
  for (let trail: Trail = plan.firstElement; ; isChild = scanner.next()) {
    if (plan.keepsBlanks || (scanner.textFlags & (FILLED | MARKED)) !== 0) addTextRun(frame);
    if (!isChild) return undefined;
    if (plan.isMixed) placeTextRun(frame);
    const target = readChild(frame, trail.next);
    if (target === undefined) continue;
    if (trail.next !== target) trail.next = target;
    trail = target;
  }
}

/** Goes past the element, if it is empty and stands for an optional property or an item of one. */
function skipIfEmpty(parent: Frame, target: NodeMapping): boolean {
  const { scanner } = parent.reading;
  const { field, leaf, candidates } = target;
  const [first] = leaf.path;
  const owner = target.route === 'listed' && first.kind === 'field' ? first.field : field;
  if (owner?.required !== false || scanner.attributeCount > 0) return false;

  const { tagStart, depth } = scanner;
  const hasChildren = scanner.next();
  // Blanks are a string's data.
  const { kind } = candidates[0].content;
  const isEmpty =
    !hasChildren &&
    (kind === 'object' || kind === 'list' ? isBlank(scanner.text()) : scanner.text() === '');
  if (isEmpty && (!field || parent.put(target, undefined))) return true;
  scanner.rewind(tagStart, depth);
  return false;
}

function keepMarkup(parent: Frame, target: NodeMapping): void {
  const text = cutterOf(parent.reading).outer(parent.element.defaultNamespace);
  if (parent.put(target, text)) return;
  const [holder, key] = slotOf(parent, target.leaf);
  defineOwn(holder, key, (holder[key] as string) + text);
}

function placeEntry(parent: Frame, frame: Frame, key: string, value: unknown): void {
  const { leaf } = frame.target;
  const holder = (leaf.path.length === 0 ? parent.value : reach(parent, leaf)) as PlainObject;
  if (frame.plan.kind === 'any') addOrAppend(holder, key, value);
  else if (getOwn(holder, key) === undefined) defineOwn(holder, key, value);
  else throw frame.error('duplicate', `The key ${quote(key)} may appear only once`);
}
