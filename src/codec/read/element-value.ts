import type { Leaf } from '../../shape/layout.js';
import { isValueType } from '../../shape/nodes.js';
import { quote, type XmlReadError } from '../errors.js';
import { addOrAppend, defineOwn, getOwn, type PlainObject } from '../own-properties.js';
import { convertText } from './convert-text.js';
import type { ElementState } from './element-state.js';
import { putValue, valueSoFar } from './partial-value.js';
import type { ScalarPlan } from './scalar-bytes.js';
import { isBlank, trim } from './scalar-value.js';
import { TEXT_KEY } from './text-runs.js';
import { checkNearMisses, checkWrapper } from './undeclared.js';

/**
 * The value of an element whose end tag has been read. `textValue` is its text, if that is
 * converted already.
 */
export function valueOf(current: ElementState, textValue: unknown): unknown {
  const { plan, text } = current;
  if (current.nearMisses !== undefined)
    checkNearMisses(current, textValue !== undefined || !isBlank(text));
  if (current.isNil) return nilValue(current);
  if (plan.scalar !== undefined)
    return (
      textValue ??
      convertText(
        current,
        current.key === undefined ? current.mapping.field : undefined,
        plan.scalar,
        text,
      )
    );
  if (plan.kind === 'any') return untypedValue(current);

  if (plan.text !== undefined) {
    const { leaf, field, scalarPlan } = plan.text;
    const isTaken =
      (textValue !== undefined || text !== '' || isRequiredText(current, leaf)) &&
      !current.put(
        plan.text,
        textValue ?? convertText(current, field, (scalarPlan as ScalarPlan).scalar, text),
      );
    if (isTaken && (textValue !== undefined || !isBlank(text))) throw unexpectedText(current, text);
  } else if (plan.isMixed) placeTextRun(current);
  else if (plan.isOpenContent) {
    const [leaf] = plan.layout.markup;
    if (text !== '' || isRequiredText(current, leaf)) putValue(current, leaf, text);
  } else if (text !== '' && !isBlank(text)) {
    if (
      isValueType(plan.content) &&
      !hasKeys(current.value as PlainObject) &&
      current.parent?.parent
    )
      return text;
    const expected = plan.kind === 'list' ? 'a list of elements' : 'elements';
    throw current.error(
      'unexpected-text',
      `Expected ${expected}, but found the text ${quote(trim(text))}`,
    );
  }
  if (current.hasEntries) checkWrapper(current);
  return finish(current);
}

function finish({ document, element: { implied }, emptyKeys, plan, value }: ElementState): unknown {
  if (implied !== undefined)
    for (const tag of implied) defineOwn(value as PlainObject, tag.key, tag.value);
  if (emptyKeys !== undefined)
    for (const [holder, key] of emptyKeys) Reflect.deleteProperty(holder, key);
  plan.fillDefaults?.(value, document.rules);
  return value;
}

function untypedValue({ plan: { content }, value, text, hasEntries }: ElementState): unknown {
  const isEmpty = !hasEntries && !hasKeys(value as PlainObject);
  if (isEmpty && !(content.kind === 'any' && content.object && isBlank(text))) return text;
  if (!isBlank(text)) addOrAppend(value as PlainObject, TEXT_KEY, text);
  return value;
}

function hasKeys(object: PlainObject): boolean {
  for (const key in object) if (Object.hasOwn(object, key)) return true;
  return false;
}

function nilValue(current: ElementState): unknown {
  const { plan, value } = current;
  const hasContent = current.previous !== undefined || current.hasEntries || !isBlank(current.text);
  if (hasContent)
    throw current.error('nil-not-empty', 'An element with xsi:nil="true" must be empty');
  // The object stays, and only its text is null, if it has attributes or only the text is nullable.
  const [text] = plan.text ? plan.layout.texts : [];
  const isTextNil = text?.node.facts.nullable && !current.element.facts.nullable;
  if (plan.kind !== 'object' || !(isTextNil || hasKeys(value as PlainObject))) return null;
  if (text) putValue(current, text, null);
  return finish(current);
}

/** In mixed content, the text since the last element is an item of its own. */
export function placeTextRun(current: ElementState): void {
  const { text } = current;
  if (text === '') return;
  const { texts } = current.plan;
  const filled = (valueSoFar(current.value, texts[0].leaf) as unknown[] | undefined)?.length ?? 0;
  const mapping =
    texts.find(({ position }) => position < 0 || position === filled) ??
    (isBlank(text) ? undefined : texts.find(({ position }) => position > filled));
  const isPlaced =
    mapping?.scalarPlan &&
    current.put(mapping, convertText(current, mapping.field, mapping.scalarPlan.scalar, text));
  if (!isPlaced && !isBlank(text)) throw unexpectedText(current, text);
  current.text = '';
}

function unexpectedText(current: ElementState, text: string): XmlReadError {
  const found = text === '' ? 'text' : `the text ${quote(trim(text))}`;
  return current.error('unexpected-text', `Found ${found} where none was expected`);
}

/**
 * Whether even an empty text must be stored: its property is required, and each flattened object
 * around it is required or present.
 */
function isRequiredText(current: ElementState, { path }: Leaf): boolean {
  let holder = current.value;
  return path.every((step) => {
    if (step.kind !== 'field') return true;
    holder = getOwn(holder, step.field.key);
    return step.field.required || holder !== undefined;
  });
}
