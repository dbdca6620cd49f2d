import type { Leaf } from '../../shape/layout.js';
import { isValueType } from '../../shape/nodes.js';
import { quote, type XmlReadError } from '../errors.js';
import { peek, place } from './partial-value.js';
import { type PlainObject, addOrAppend, getOwn, defineOwn } from '../own-properties.js';
import { convertText } from './convert-text.js';
import type { Frame } from './element-state.js';
import type { Form } from './scalar-bytes.js';
import { isBlank, trim } from './scalar-value.js';
import { checkStrays, checkWrapper } from './undeclared.js';
import { TEXT_KEY } from './text-runs.js';

/** The value of an element that has ended. `textValue` is that of its text, if it is known already. */
export function valueOf(frame: Frame, textValue: unknown): unknown {
  const { plan, text } = frame;
  if (frame.strays !== undefined) checkStrays(frame, textValue !== undefined || !isBlank(text));
  if (frame.isNil) return nilValue(frame);
  if (plan.scalar !== undefined)
    return (
      textValue ??
      convertText(
        frame,
        frame.key === undefined ? frame.target.field : undefined,
        plan.scalar,
        text,
      )
    );
  if (plan.kind === 'any') return untypedValue(frame);

  if (plan.text !== undefined) {
    const { leaf, field, form } = plan.text;
    const isTaken =
      (textValue !== undefined || text !== '' || isDemanded(frame, leaf)) &&
      !frame.put(plan.text, textValue ?? convertText(frame, field, (form as Form).scalar, text));
    if (isTaken && (textValue !== undefined || !isBlank(text))) throw unexpectedText(frame, text);
  } else if (plan.isMixed) placeTextRun(frame);
  else if (plan.isOpen) {
    const [leaf] = plan.layout.markup;
    if (text !== '' || isDemanded(frame, leaf)) place(frame, leaf, text);
  } else if (text !== '' && !isBlank(text)) {
    if (isValueType(plan.content) && !hasKeys(frame.value as PlainObject) && frame.parent?.parent)
      return text;
    const expected = plan.kind === 'list' ? 'a list of elements' : 'elements';
    throw frame.error(
      'unexpected-text',
      `Expected ${expected}, but found the text ${quote(trim(text))}`,
    );
  }
  if (frame.hasEntries) checkWrapper(frame);
  return finish(frame);
}

function finish({ element: { implied }, holes, plan, value }: Frame): unknown {
  if (implied !== undefined)
    for (const tag of implied) defineOwn(value as PlainObject, tag.key, tag.value);
  if (holes !== undefined) for (const [holder, key] of holes) Reflect.deleteProperty(holder, key);
  plan.complete?.(value);
  return value;
}

function untypedValue({ plan: { content }, value, text, hasEntries }: Frame): unknown {
  const isEmpty = !hasEntries && !hasKeys(value as PlainObject);
  if (isEmpty && !(content.kind === 'any' && content.object && isBlank(text))) return text;
  if (!isBlank(text)) addOrAppend(value as PlainObject, TEXT_KEY, text);
  return value;
}

function hasKeys(bag: PlainObject): boolean {
  for (const key in bag) if (Object.hasOwn(bag, key)) return true;
  return false;
}

function nilValue(frame: Frame): unknown {
  const { plan, value } = frame;
  const hasContent = frame.previous !== undefined || frame.hasEntries || !isBlank(frame.text);
  if (hasContent)
    throw frame.error('nil-not-empty', 'An element with xsi:nil="true" must be empty');
  // With attributes, or a text that may be null where the element may not, only the text is nil.
  const [text] = plan.text ? plan.layout.texts : [];
  const isTextNil = text?.node.facts.nullable && !frame.element.facts.nullable;
  if (plan.kind !== 'object' || !(isTextNil || hasKeys(value as PlainObject))) return null;
  if (text) place(frame, text, null);
  return finish(frame);
}

/** In mixed content, the text since the last element is an item of its own. */
export function placeTextRun(frame: Frame): void {
  const { text } = frame;
  if (text === '') return;
  const { texts } = frame.plan;
  const filled = (peek(frame.value, texts[0].leaf) as unknown[] | undefined)?.length ?? 0;
  const target =
    texts.find(({ position }) => position < 0 || position === filled) ??
    (isBlank(text) ? undefined : texts.find(({ position }) => position > filled));
  const isPlaced =
    target?.form && frame.put(target, convertText(frame, target.field, target.form.scalar, text));
  if (!isPlaced && !isBlank(text)) throw unexpectedText(frame, text);
  frame.text = '';
}

function unexpectedText(frame: Frame, text: string): XmlReadError {
  const found = text === '' ? 'text' : `the text ${quote(trim(text))}`;
  return frame.error('unexpected-text', `Found ${found} where none was expected`);
}

/** Whether empty text still has to be placed: it is required, and so is all that it is flattened into. */
function isDemanded(frame: Frame, { path }: Leaf): boolean {
  let holder = frame.value;
  return path.every((hop) => {
    if (hop.kind !== 'field') return true;
    holder = getOwn(holder, hop.field.key);
    return hop.field.required || holder !== undefined;
  });
}
