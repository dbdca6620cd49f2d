// An element's text may come in several runs, with children between them. Joining the runs around a
// child that is not declared would change what they say: "Do <b>not</b> ship" is not "Do  ship".
import type { Scalar } from '../../shape/nodes.js';
import { NUMERIC_FORMATS } from '../decimal.js';
import { clip, quote, type XmlReadError } from '../errors.js';
import { addOrAppend, type PlainObject } from '../own-properties.js';
import type { Location } from '../scan/position.js';
import type { TagName } from '../scan/tag-name.js';
import type { ElementState, TextBreak } from './element-state.js';
import { isBlank, trim } from './scalar-value.js';

/** The key of an untyped element's text, where that element also has attributes or children. */
export const TEXT_KEY = '#text';

export const MARKUP_ADVICE = 'Escape the markup, or declare the property with raw: true';

/** Adds the run that the scanner has just passed. */
export function addTextRun(current: ElementState): void {
  const { plan, textBreak } = current;
  const run = current.document.scanner.text(plan.isCdata);
  if (plan.takesText && !isBlank(run)) {
    if (textBreak !== undefined) startNewText(current, textBreak);
    else if (current.hasText && isSingleToken(plan.text?.scalarPlan?.scalar))
      throw current.error(
        'unexpected-text',
        `Found a second text, ${quote(trim(run))}, where one value was expected`,
      );
    current.hasText = true;
  }
  current.text += run;
}

/** For an undeclared child that the scanner has just entered, and that reaches the value. */
export function noteKeptElement(current: ElementState): void {
  const { name, tagStart } = current.document.scanner;
  if (current.hasText && !current.plan.isMixed)
    current.textBreak ??= { name, start: tagStart, isDropped: false };
}

/** @throws if the dropped element had text that is part of its parent's text. */
export function noteDroppedElement(
  current: ElementState,
  name: TagName,
  start: number,
  hasText: boolean,
): void {
  const { isMixed } = current.plan;
  if (hasText && (current.hasText || isMixed)) throw markupInText(current, name, start);
  if (!isMixed && (hasText || current.hasText))
    current.textBreak = { name, start, isDropped: true };
}

/** Joining `1` and `2`, even around a declared child, would make a number that nobody sent. */
function isSingleToken(scalar: Scalar | undefined): boolean {
  return (
    ['number', 'integer', 'boolean'].includes(scalar?.type ?? '') ||
    NUMERIC_FORMATS.has(scalar?.format)
  );
}

/** Only untyped content can hold several texts. */
function startNewText(current: ElementState, { name, start, isDropped }: TextBreak): void {
  if (isDropped || current.plan.kind !== 'any') throw markupInText(current, name, start);
  addOrAppend(current.value as PlainObject, TEXT_KEY, current.text);
  current.text = '';
  current.textBreak = undefined;
}

function markupInText(
  current: ElementState,
  { qualified }: TagName,
  start: Location,
): XmlReadError {
  return current.error(
    'markup-in-text',
    `Found the element <${clip(qualified)}> inside a text, whose meaning would change without it. ${MARKUP_ADVICE}`,
    `/${clip(qualified)}`,
    start,
  );
}
