import { localPart, XSD_NAMESPACE, XSI_NAMESPACE } from '../../shape/names.js';
import type { ElementNode, Scalar } from '../../shape/nodes.js';
import { splitQName } from '../../shape/qnames.js';
import { clip, type XmlReadError } from '../errors.js';
import { addOrAppend, defineOwn, getOwn, type PlainObject } from '../own-properties.js';
import type { Attribute } from '../scan/attributes.js';
import { convertText } from './convert-text.js';
import { dropAttribute } from './dropped.js';
import type { ElementState } from './element-state.js';
import { isDataAttribute, keepAttribute } from './prefixed-values.js';
import type { NodeMapping, Predecessor } from './read-plan.js';
import { valueAt, type ScalarPlan } from './scalar-bytes.js';
import { trim } from './scalar-value.js';
import { describeName, isDeclaredKey, isOwnNamespace, noteNearMiss } from './undeclared.js';

const SCHEMA_HINTS = ['schemaLocation', 'noNamespaceSchemaLocation'];

export function isNil(attribute: Attribute | undefined): boolean {
  return attribute !== undefined && /^(true|1)$/i.test(trim(attribute.value));
}

/**
 * Reads the attributes of the scanner's start tag, except `keyAttribute`, which holds a map's key.
 */
export function readAttributes(current: ElementState, keyAttribute: string | undefined): void {
  const { scanner } = current.document;
  const { comparison, kind } = current.plan;
  // `xsi:nil` may come last, but must be known first: a null cannot keep the other attributes.
  if (kind === 'any') current.isNil = isNil(scanner.attribute('nil', XSI_NAMESPACE));
  let predecessor: Predecessor = current.plan.firstAttribute;
  for (let index = 0; index < scanner.attributeCount; index++) {
    const attribute = scanner.attributes[index];
    const { name, namespace, start, end, flags } = attribute;
    let mapping = predecessor.next;
    if (mapping?.sentName !== name || mapping.namespace !== namespace) {
      mapping = current.plan.attributes
        .get(comparison.key(name.local))
        ?.find((each) => comparison.sameNamespace(each.namespace, namespace));
      if (mapping === undefined || namespace === XSI_NAMESPACE) {
        if (name.qualified !== keyAttribute) readOther(current, attribute, mapping);
        continue;
      }
      mapping.sentName = name.isCached ? name : undefined;
      mapping.namespace = namespace;
      predecessor.next = mapping;
    }
    predecessor = mapping;
    const scalarPlan = mapping.scalarPlan as ScalarPlan;
    const value = valueAt(scalarPlan, scanner, start, end, flags, 'attribute');
    // The scanner refuses exact duplicates, so this happens only where case or namespaces are
    // ignored.
    if (
      !current.put(
        mapping,
        value ??
          convertText(current, mapping.field, scalarPlan.scalar, attribute.value, name.qualified),
      )
    )
      throw duplicate(current, attribute);
  }
  current.previous = undefined;
}

function duplicate(current: ElementState, { name }: Attribute): XmlReadError {
  return current.error(
    'duplicate',
    `The attribute "${clip(name.local)}" may appear only once`,
    `/@${clip(name.qualified)}`,
  );
}

/** Reads an `xsi:` attribute, or one that is not declared. */
function readOther(
  current: ElementState,
  attribute: Attribute,
  mapping: NodeMapping | undefined,
): void {
  const { plan, element, document } = current;
  const { name, namespace } = attribute;
  const { local, qualified } = name;
  if (mapping?.scalarPlan) {
    const { scalar } = mapping.scalarPlan;
    const text = local === 'type' ? typeName(element, scalar, attribute.value) : attribute.value;
    if (current.put(mapping, convertText(current, mapping.field, scalar, text, qualified))) return;
    throw duplicate(current, attribute);
  }
  if (qualified === 'key' && element.key !== undefined) return;
  if (plan.anyAttributes !== undefined && isDataAttribute(attribute)) {
    if (!keepAttribute(current, plan.anyAttributes, attribute))
      dropAttribute(current, attribute, 'key-taken');
    return;
  }
  if (namespace === XSI_NAMESPACE) return readXsi(current, attribute);
  const found = (): string => describeName('attribute', { local, namespace }, namespace !== '');
  if (document.rules.strict && plan.kind !== 'any')
    throw current.error(
      'undeclared',
      `Found ${found()}, which is not declared`,
      `/@${clip(qualified)}`,
    );

  const isForeign = !isOwnNamespace(current, namespace);
  noteNearMiss(current, 'attribute', name, namespace, isForeign);
  const isObject = plan.kind === 'object' || (plan.kind === 'any' && !current.isNil);
  if (!isObject) return dropAttribute(current, attribute, 'no-object');
  if (isForeign) return dropAttribute(current, attribute, 'foreign');
  if (isDeclaredKey(current, undefined, local))
    return dropAttribute(current, attribute, 'key-taken');

  // In a map it is an entry, and must be of the map's type.
  const object = current.value as PlainObject;
  const entries = plan.undeclared.leaf.path.length === 0 ? plan.undeclared.candidates : [];
  if (entries.length === 0 || entries.some(({ content }) => content.kind === 'any'))
    return addOrAppend(object, local, attribute.value);
  const members = entries.flatMap(({ content }) => (content.kind === 'text' ? content.scalar : []));
  if (members.length === 0 || getOwn(object, local) !== undefined)
    throw current.error(
      'wrong-type',
      `Found ${found()}, which cannot be an entry of this map. Send each entry as a child element`,
      `/@${clip(qualified)}`,
    );
  const scalar: Scalar = members.length > 1 ? { type: 'union', members } : members[0];
  defineOwn(object, local, convertText(current, undefined, scalar, attribute.value, qualified));
}

/** Most `xsi:` attributes are hints for a validator, and hold no data. */
function readXsi(current: ElementState, attribute: Attribute): void {
  const { local } = attribute.name;
  if (local === 'nil' && /^(true|false|1|0)$/i.test(trim(attribute.value)))
    current.isNil = isNil(attribute);
  else if (local === 'type' ? !repeatsType(current, attribute) : !SCHEMA_HINTS.includes(local))
    dropAttribute(current, attribute, local === 'type' ? 'xsi-type' : 'xsi-other');
}

/** Whether an `xsi:type` names a built-in type, or the class that is read anyway. */
function repeatsType({ plan: { content }, document }: ElementState, { value }: Attribute): boolean {
  const [prefix, local] = splitQName(trim(value)) ?? [];
  if (prefix === undefined) return false;
  // Schemas call the type of an Order `OrderType` or `order_type`.
  const stem = (name = ''): string => name.toLowerCase().replace(/[_.-]|type$/g, '');
  return (
    (content.kind === 'object' && stem(local) === stem(content.typeName)) ||
    document.scanner.namespaces.resolve(prefix) === XSD_NAMESPACE
  );
}

/** The sender picks the prefix in an `xsi:type`. This returns the name as the schema has it. */
function typeName(element: ElementNode, scalar: Scalar, written: string): string {
  const local = localPart(trim(written));
  const known = [...(element.discriminator?.tags ?? []), ...(scalar.enum ?? [])].map(String);
  return known.find((name) => localPart(name) === local) ?? written;
}
