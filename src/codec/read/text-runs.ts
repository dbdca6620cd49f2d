// An element's text may come in several runs, with children between them. Joining the runs around a
// child that is not declared would change what they say: "Do <b>not</b> ship" is not "Do  ship".
import type { Scalar } from '../../shape/nodes.js';
import { clip, quote, type XmlReadError } from '../errors.js';
import type { TagName } from '../scan/tag-name.js';
import { type PlainObject, addOrAppend } from '../own-properties.js';
import type { Frame, TextBreak } from './element-state.js';
import { isBlank, NUMERIC_FORMATS, trim } from './scalar-value.js';

/** The key of an untyped element's text, where that element also has attributes or children. */
export const TEXT_KEY = '#text';

export const MARKUP_ADVICE = 'Escape the markup, or declare the property with raw: true';

/** Adds the run that the scanner has just passed. */
export function addTextRun(frame: Frame): void {
  const { plan, textBreak } = frame;
  const run = frame.reading.scanner.text(plan.isCdata);
  if (plan.takesText && !isBlank(run)) {
    if (textBreak !== undefined) startNewText(frame, textBreak);
    else if (frame.hasWords && isOneWord(plan.text?.form?.scalar))
      throw frame.error(
        'unexpected-text',
        `Found a second text, ${quote(trim(run))}, where one value was expected`,
      );
    frame.hasWords = true;
  }
  frame.text += run;
}

/** For an undeclared child that the scanner has just entered, and that reaches the value. */
export function meetKeptElement(frame: Frame): void {
  const { name, tagStart } = frame.reading.scanner;
  if (frame.hasWords && !frame.plan.isMixed)
    frame.textBreak ??= { name, start: tagStart, isDropped: false };
}

/** @throws if its words are part of a text. */
export function meetDroppedElement(
  frame: Frame,
  name: TagName,
  start: number,
  hasWords: boolean,
): void {
  const { isMixed } = frame.plan;
  if (hasWords && (frame.hasWords || isMixed)) throw markupInText(frame, name, start);
  if (!isMixed && (hasWords || frame.hasWords)) frame.textBreak = { name, start, isDropped: true };
}

/** Joining `1` and `2`, even around a declared child, would make a number that nobody sent. */
function isOneWord(scalar: Scalar | undefined): boolean {
  return (
    ['number', 'integer', 'boolean'].includes(scalar?.type ?? '') ||
    NUMERIC_FORMATS.has(scalar?.format)
  );
}

/** Only untyped content can hold several texts. */
function startNewText(frame: Frame, { name, start, isDropped }: TextBreak): void {
  if (isDropped || frame.plan.kind !== 'any') throw markupInText(frame, name, start);
  addOrAppend(frame.value as PlainObject, TEXT_KEY, frame.text);
  frame.text = '';
  frame.textBreak = undefined;
}

function markupInText(frame: Frame, { qualified }: TagName, start: number): XmlReadError {
  return frame.error(
    'markup-in-text',
    `Found the element <${clip(qualified)}> inside a text, whose meaning would change without it. ${MARKUP_ADVICE}`,
    `/${clip(qualified)}`,
    start,
  );
}
