// An undeclared node is kept or dropped. But if it looks like a mistake for a declared node that is
// missing, the document is refused, so that the value is not lost in silence.
import { isRecord } from '../../common/objects.js';
import type { Leaf } from '../../shape/layout.js';
import type { Name, ObjectNode } from '../../shape/nodes.js';
import { clip, quote } from '../errors.js';
import { isRepeated } from '../leaves.js';
import type { PlainObject } from '../own-properties.js';
import type { TagName } from '../scan/tag-name.js';
import type { ElementState, NearMiss } from './element-state.js';
import { valueSoFar } from './partial-value.js';
import { UNDECLARED_ELEMENT, type NamedLeaf } from './read-plan.js';
import { describeScalar } from './scalar-value.js';

/** Attributes that some dialects put a value in, where others have text. */
const VALUE_ATTRIBUTES = ['value', 'val'];
const NOTHING: readonly NamedLeaf[] = [];
const declaredKeys = new WeakMap<ObjectNode, Set<string>>();

export function describeName(
  kind: 'element' | 'attribute',
  { local, namespace }: Pick<Name, 'local' | 'namespace'>,
  withNamespace: boolean,
): string {
  const name =
    kind === 'element' ? `the element <${clip(local)}>` : `the attribute "${clip(local)}"`;
  if (!withNamespace) return name;
  return `${name} in ${namespace ? `the namespace ${JSON.stringify(clip(namespace))}` : 'no namespace'}`;
}

/** The last step of a node's path, such as `/@id`. */
export function stepTo(kind: 'element' | 'attribute', qualified: string): string {
  return `/${kind === 'attribute' ? '@' : ''}${clip(qualified)}`;
}

/**
 * Whether a namespace is the element's own, or none. An undeclared node in any other is dropped.
 */
export function isOwnNamespace(
  current: Pick<ElementState, 'namespace' | 'element'>,
  namespace: string,
): boolean {
  return (
    namespace === '' ||
    namespace === current.namespace ||
    namespace === current.element.defaultNamespace
  );
}

/**
 * Whether a key belongs to a declared property, which an undeclared node must never fill. It looks
 * at the object at `leaf`, or else at the element's own.
 */
export function isDeclaredKey(current: ElementState, leaf: Leaf | undefined, key: string): boolean {
  const step = leaf?.path.length ? leaf.path[leaf.path.length - 1] : undefined;
  const holder = step?.kind === 'field' ? step.field.node : current.plan.content;
  if (holder.kind !== 'object') return false;
  if (holder.ignored?.includes(key)) return true;
  if (holder.fields.length === 0) return false;
  let keys = declaredKeys.get(holder);
  if (!keys)
    declaredKeys.set(
      holder,
      (keys = new Set(holder.fields.flatMap(({ key, alias = key }) => [key, alias]))),
    );
  return keys.has(key);
}

/**
 * Remembers an undeclared node of the scanner's start tag, if it resembles a declared one or may be
 * all the content. `checkNearMisses` decides at the end tag, when it is known what is missing.
 */
export function noteNearMiss(
  current: ElementState,
  kind: NearMiss['kind'],
  name: TagName,
  namespace: string,
  isForeign: boolean,
): NearMiss | undefined {
  const { aliases, scalar } = current.plan;
  const alias = aliases.size > 0 || scalar ? name.local.toLowerCase() : '';
  const resembles = aliases.get(alias) ?? NOTHING;
  const mayBeContent =
    kind === 'element' ? isForeign : scalar && !isForeign && VALUE_ATTRIBUTES.includes(alias);
  if (resembles.length === 0 && !mayBeContent) return undefined;
  const id = resembles.length === 0 ? ' ' : isForeign ? `${kind} ${alias}` : alias;
  if (current.nearMisses?.has(id)) return undefined;
  const nearMiss = {
    kind,
    name,
    namespace,
    start: current.document.scanner.tagStart,
    resembles,
    hasChildren: isForeign ? false : undefined,
  };
  (current.nearMisses ??= new Map()).set(id, nearMiss);
  return nearMiss;
}

/** @throws if a near miss was sent instead of a declared node, or instead of all the content. */
export function checkNearMisses(current: ElementState, hasText: boolean): void {
  const isEmpty = !hasText && current.previous === undefined && !current.hasEntries;
  for (const nearMiss of current.nearMisses?.values() ?? []) {
    const { kind, name, namespace, resembles, start } = nearMiss;
    const absent = resembles.find((leaf) => standsFor(current, nearMiss, leaf, isEmpty))?.node;
    const withNamespace = absent
      ? absent.kind === kind && absent.name.namespace !== namespace
      : kind === 'element';
    const expected = absent
      ? describeName(absent.kind, absent.name, withNamespace) +
        (absent.kind === 'element' && absent.key !== undefined
          ? ` with the key ${quote(absent.key)}`
          : '')
      : isEmpty &&
        (kind === 'element' ? nearMiss.hasChildren !== undefined : current.plan.scalar) &&
        onlyContent(current);
    if (!expected) continue;
    const found = describeName(kind, { local: name.local, namespace }, withNamespace);
    const step = stepTo(kind, name.qualified);
    throw current.error('near-miss', `Found ${found} where ${expected} was expected`, step, start);
  }
}

/** Whether a near miss was probably meant as this leaf. */
function standsFor(
  current: ElementState,
  nearMiss: NearMiss,
  leaf: NamedLeaf,
  isEmpty: boolean,
): boolean {
  const isAbsent = valueSoFar(current.value, leaf) === undefined;
  // It may have been meant as one more item, even if the list has some.
  if (nearMiss.hasChildren === undefined)
    return isAbsent || (nearMiss.kind === 'element' && isRepeated(leaf));

  // The same name in another namespace is often no mistake, as with atom:link beside RSS's link. So
  // there must be more evidence.
  const { node, path } = leaf;
  if (node.kind !== nearMiss.kind || node.name.local !== nearMiss.name.local) return false;
  if (current.plan.kind === 'list') return true;
  const isRequired = path.every(
    (step) => step.kind !== 'field' || (step.field.required && !step.field.choice),
  );
  const isAlike =
    node.kind === 'element' && !(node.content.kind === 'text' && nearMiss.hasChildren);
  return isAbsent && (isRequired || (isEmpty && isAlike));
}

/**
 * Describes the content of an element that is never only extensions, such as a text, a list or a
 * map. `undefined` for a class with properties.
 */
function onlyContent({ plan, element, isNil }: ElementState): string | undefined {
  const { elements, texts } = plan.layout;
  const own = (name: Pick<Name, 'namespace'>): string =>
    name.namespace ? `in the namespace ${JSON.stringify(name.namespace)}` : 'in no namespace';
  if (isNil) return 'nothing';
  if (texts.length > 0) return describeScalar(texts[0].node.scalar);
  if (plan.kind === 'list' && elements.length > 0)
    return describeName('element', elements[0].node.name, true);
  const isMap =
    plan.undeclared.candidates[0] !== UNDECLARED_ELEMENT &&
    elements.every(({ keyed }) => keyed !== undefined);
  const isUntyped = plan.kind === 'any' && element !== UNDECLARED_ELEMENT;
  return isMap || isUntyped
    ? `an element ${own({ namespace: element.defaultNamespace })}`
    : undefined;
}

/**
 * Checks an element that has only undeclared children.
 *
 * @throws if it has the wrong name, or is a list's item that was sent as a wrapper around the items
 */
export function checkWrapper(current: ElementState): void {
  const { plan, mapping, value, name } = current;
  if (
    current.hasDeclared ||
    plan.undeclared.candidates[0] !== UNDECLARED_ELEMENT ||
    plan.aliases.size === 0
  )
    return;
  const expected = current.element.name.local;
  if (current.key === undefined && name.local !== expected)
    throw current.error(
      current.parent?.parent ? 'unexpected-element' : 'wrong-root',
      `Expected the element <${expected}>, but found <${clip(name.local)}>, which has none of its properties`,
    );
  if (!isRepeated(mapping.leaf)) return;
  const isItem = (held: unknown): boolean =>
    isRecord(held) && Object.keys(held).some((key) => plan.aliases.has(key.toLowerCase()));
  const [inner] =
    Object.entries(value as PlainObject).find(([, held]) => [held].flat().some(isItem)) ?? [];
  if (inner === undefined) return;
  const outer = clip(name.local);
  throw current.error(
    'near-miss',
    `Found <${outer}> as a wrapper around <${clip(inner)}>, but no wrapper is declared: each <${outer}> is one item. Repeat <${outer}> for each item, without <${clip(inner)}>`,
  );
}
