import { isRecord } from '../../common/objects.js';
import { contentOf, elementsOf, keyIn, type ObjectNode, type Shape } from '../../shape/nodes.js';
import { jsonValue } from '../json-value.js';

/**
 * Whether a value looks like an undeclared envelope, such as `{ data: order }`: it wraps the
 * declared type, or has none of its keys.
 */
export function isEnvelope({ root }: Shape, value: unknown): boolean {
  if (!isRecord(value)) return false;
  const isUnrelated = elementsOf(root).every((element) => {
    const content = contentOf(element);
    if (content.kind !== 'object') return content.kind !== 'any';
    return !content.entries && (declaredKeys(content, value) === 0 || wraps(value, content));
  });
  return isUnrelated && Object.keys(value).length > 0;
}

/** What JSON shows of a reply that lacks the envelope's key. `undefined` if it has the key. */
export function withoutEnvelopeKey(key: string, value: unknown): unknown {
  if (isRecord(value) && key in value) return undefined;
  const shown = jsonValue(value, '');
  return isRecord(shown) && key in shown ? undefined : shown;
}

/**
 * The keys of the objects and lists that such a reply holds instead. Those that the result has too
 * are not a wrapper's, and may be a client's text.
 */
export function keysInPlaceOf(shown: unknown, result: unknown): string[] {
  if (!isRecord(shown)) return [];
  return Object.keys(shown).filter((each) => {
    // JSON never serializes the result itself, so its `toJSON` must not run here.
    if (isRecord(result) && each in result) return false;
    const member = jsonValue(shown[each], each);
    return typeof member === 'object' && member !== null;
  });
}

/** Whether such a reply is the declared result itself, with no envelope around it. */
export function lacksEnvelope({ root }: Shape, key: string, shown: unknown): boolean {
  if (!isRecord(shown)) return shown !== null;
  const envelope = contentOf(root);
  // Around no result, an envelope may lack its key, but it has its other properties.
  if (envelope.kind !== 'object' || declaredKeys(envelope, shown) > 0) return false;
  const field = envelope.fields.find((each) => each.key === key);
  const result = field && contentOf(field.node);
  return result?.kind === 'object' && declaredKeys(result, shown) > 0;
}

function declaredKeys({ fields, ignored = [] }: ObjectNode, value: object): number {
  return fields.reduce(
    (count, field) => count + Number(keyIn(field, value) in value),
    ignored.filter((key) => key in value).length,
  );
}

/**
 * Whether a property fits the declared object at least as well as the value itself. An envelope may
 * share a key with its payload, such as `data` or `message`.
 */
function wraps(value: Record<string, unknown>, object: ObjectNode): boolean {
  const own = declaredKeys(object, value);
  const isIncomplete = object.fields.some(
    (field) => field.required && !(keyIn(field, value) in value),
  );
  return Object.entries(value).some(([key, member]) => {
    const inner = isRecord(member) ? declaredKeys(object, member) : 0;
    if (inner < own) return false;
    const field = object.fields.find((each) => keyIn(each, value) === key);
    if (field) return ['list', 'text', 'attribute'].includes(contentOf(field.node).kind);
    return object.closed || (isIncomplete && inner > own);
  });
}
