import { localPart, XSD_NAMESPACE, XSI_NAMESPACE } from '../../shape/names.js';
import type { ElementNode, Scalar } from '../../shape/nodes.js';
import { splitQName } from '../../shape/qnames.js';
import { clip, type XmlReadError } from '../errors.js';
import type { Attribute } from '../scan/attributes.js';
import { type PlainObject, addOrAppend, getOwn, defineOwn } from '../own-properties.js';
import { isKept, keepAttribute } from './prefixed-values.js';
import { dropAttribute } from './dropped.js';
import { convertText } from './convert-text.js';
import type { Frame } from './element-state.js';
import { valueAt, type Form } from './scalar-bytes.js';
import { trim } from './scalar-value.js';
import { describeName, isDeclaredKey, isOwnNamespace, noteStray } from './undeclared.js';
import type { Trail, NodeMapping } from './read-plan.js';

const SCHEMA_HINTS = ['schemaLocation', 'noNamespaceSchemaLocation'];

export function isNil(attribute: Attribute | undefined): boolean {
  return attribute !== undefined && /^(true|1)$/i.test(trim(attribute.value));
}

/** Reads those of the scanner's start tag. `keyAttribute` has given the element's key already. */
export function readAttributes(frame: Frame, keyAttribute: string | undefined): void {
  const { scanner } = frame.reading;
  const { comparison, kind } = frame.plan;
  // A null has no room for the attributes that come before `xsi:nil`.
  if (kind === 'any') frame.isNil = isNil(scanner.attribute('nil', XSI_NAMESPACE));
  let trail: Trail = frame.plan.firstAttribute;
  for (let index = 0; index < scanner.attributeCount; index++) {
    const attribute = scanner.attributes[index];
    const { name, namespace, start, end, flags } = attribute;
    let target = trail.next;
    if (target?.spelling !== name || target.namespace !== namespace) {
      target = frame.plan.attributes
        .get(comparison.key(name.local))
        ?.find((each) => comparison.sameNamespace(each.namespace, namespace));
      if (target === undefined || namespace === XSI_NAMESPACE) {
        if (name.qualified !== keyAttribute) readOther(frame, attribute, target);
        continue;
      }
      target.spelling = name.isKept ? name : undefined;
      target.namespace = namespace;
      trail.next = target;
    }
    trail = target;
    const form = target.form as Form;
    const value = valueAt(form, scanner, start, end, flags, 'attribute');
    // Only a tolerant matching lets two attributes be one.
    if (
      !frame.put(
        target,
        value ?? convertText(frame, target.field, form.scalar, attribute.value, name.qualified),
      )
    )
      throw duplicate(frame, attribute);
  }
  frame.previous = undefined;
}

function duplicate(frame: Frame, { name }: Attribute): XmlReadError {
  return frame.error(
    'duplicate',
    `The attribute "${clip(name.local)}" may appear only once`,
    `/@${clip(name.qualified)}`,
  );
}

/** One of XML Schema's own, or one that is not declared. */
function readOther(frame: Frame, attribute: Attribute, target: NodeMapping | undefined): void {
  const { plan, element, reading } = frame;
  const { name, namespace } = attribute;
  const { local, qualified } = name;
  if (target?.form) {
    const { scalar } = target.form;
    const text = local === 'type' ? typeName(element, scalar, attribute.value) : attribute.value;
    if (frame.put(target, convertText(frame, target.field, scalar, text, qualified))) return;
    throw duplicate(frame, attribute);
  }
  if (qualified === 'key' && element.key !== undefined) return;
  if (plan.anyAttributes !== undefined && isKept(attribute)) {
    if (!keepAttribute(frame, plan.anyAttributes, attribute))
      dropAttribute(frame, attribute, 'key-taken');
    return;
  }
  if (namespace === XSI_NAMESPACE) return readXsi(frame, attribute);
  const found = (): string => describeName('attribute', { local, namespace }, namespace !== '');
  if (reading.rules.strict && plan.kind !== 'any')
    throw frame.error(
      'undeclared',
      `Found ${found()}, which is not declared`,
      `/@${clip(qualified)}`,
    );

  const isForeign = !isOwnNamespace(frame, namespace);
  noteStray(frame, 'attribute', name, namespace, isForeign);
  const isObject = plan.kind === 'object' || (plan.kind === 'any' && !frame.isNil);
  if (!isObject) return dropAttribute(frame, attribute, 'no-object');
  if (isForeign) return dropAttribute(frame, attribute, 'foreign');
  if (isDeclaredKey(frame, undefined, local)) return dropAttribute(frame, attribute, 'key-taken');

  // In a map it is an entry, and must be of the map's type.
  const bag = frame.value as PlainObject;
  const entries = plan.rest.leaf.path.length === 0 ? plan.rest.candidates : [];
  if (entries.length === 0 || entries.some(({ content }) => content.kind === 'any'))
    return addOrAppend(bag, local, attribute.value);
  const members = entries.flatMap(({ content }) => (content.kind === 'text' ? content.scalar : []));
  if (members.length === 0 || getOwn(bag, local) !== undefined)
    throw frame.error(
      'wrong-type',
      `Found ${found()}, which cannot be an entry of this map`,
      `/@${clip(qualified)}`,
    );
  const scalar: Scalar = members.length > 1 ? { type: 'union', members } : members[0];
  defineOwn(bag, local, convertText(frame, undefined, scalar, attribute.value, qualified));
}

/** Most of XML Schema's own attributes are hints for a validator, and hold no data. */
function readXsi(frame: Frame, attribute: Attribute): void {
  const { local } = attribute.name;
  if (local === 'nil' && /^(true|false|1|0)$/i.test(trim(attribute.value)))
    frame.isNil = isNil(attribute);
  else if (local === 'type' ? !repeatsType(frame, attribute) : !SCHEMA_HINTS.includes(local))
    dropAttribute(frame, attribute, local === 'type' ? 'xsi-type' : 'xsi-other');
}

/** Whether an `xsi:type` names a built-in type, or the class that is read anyway. */
function repeatsType({ plan: { content }, reading }: Frame, { value }: Attribute): boolean {
  const [prefix, local] = splitQName(trim(value)) ?? [];
  if (prefix === undefined) return false;
  // Schemas call the type of an Order `OrderType` or `order_type`.
  const stem = (name = ''): string => name.toLowerCase().replace(/[_.-]|type$/g, '');
  return (
    (content.kind === 'object' && stem(local) === stem(content.typeName)) ||
    reading.scanner.namespaces.resolve(prefix) === XSD_NAMESPACE
  );
}

/** An `xsi:type` has the sender's prefix; the value is the one that the schema spells. */
function typeName(element: ElementNode, scalar: Scalar, written: string): string {
  const local = localPart(trim(written));
  const known = [...(element.discriminator?.tags ?? []), ...(scalar.enum ?? [])].map(String);
  return known.find((name) => localPart(name) === local) ?? written;
}
