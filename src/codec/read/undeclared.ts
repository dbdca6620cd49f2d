// Nodes that are not declared are kept or dropped, unless that would leave a declared value
// missing without a word.
import type { Leaf } from '../../shape/layout.js';
import type { Name, ObjectNode } from '../../shape/nodes.js';
import { clip, quote } from '../errors.js';
import type { TagName } from '../scan/tag-name.js';
import { isRecord } from '../../common/objects.js';
import { peek } from './partial-value.js';
import type { PlainObject } from '../own-properties.js';
import type { Frame, Stray } from './element-state.js';
import { isRepeated } from '../leaves.js';
import { UNDECLARED, type Named } from './read-plan.js';
import { describeScalar } from './scalar-value.js';

/** Attributes that some dialects put a value in, where others have text. */
const VALUE_ATTRIBUTES = ['value', 'val'];
const NOTHING: readonly Named[] = [];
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

/** Nodes of any other namespace are someone else's, and are dropped. */
export function isOwnNamespace(
  frame: Pick<Frame, 'namespace' | 'element'>,
  namespace: string,
): boolean {
  return (
    namespace === '' ||
    namespace === frame.namespace ||
    namespace === frame.element.defaultNamespace
  );
}

/** An undeclared node never fills a declared property, of the object at `leaf` or the element's own. */
export function isDeclaredKey(frame: Frame, leaf: Leaf | undefined, key: string): boolean {
  const hop = leaf?.path.length ? leaf.path[leaf.path.length - 1] : undefined;
  const holder = hop?.kind === 'field' ? hop.field.node : frame.plan.content;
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

/** Remembers a node of the scanner's start tag, if it may matter. Only the first of its kind does. */
export function noteStray(
  frame: Frame,
  kind: Stray['kind'],
  name: TagName,
  namespace: string,
  isForeign: boolean,
): Stray | undefined {
  const { aliases, scalar } = frame.plan;
  const alias = aliases.size > 0 || scalar ? name.local.toLowerCase() : '';
  const meant = aliases.get(alias) ?? NOTHING;
  const mayBeContent =
    kind === 'element' ? isForeign : scalar && !isForeign && VALUE_ATTRIBUTES.includes(alias);
  if (meant.length === 0 && !mayBeContent) return undefined;
  const id = meant.length === 0 ? ' ' : isForeign ? `${kind} ${alias}` : alias;
  if (frame.strays?.has(id)) return undefined;
  const stray = {
    kind,
    name,
    namespace,
    start: frame.reading.scanner.tagStart,
    meant,
    hasChildren: isForeign ? false : undefined,
  };
  (frame.strays ??= new Map()).set(id, stray);
  return stray;
}

/** @throws for the first stray node that stands where a declared one is missing, or that was all the content. */
export function checkStrays(frame: Frame, hasText: boolean): void {
  const isEmpty = !hasText && frame.previous === undefined && !frame.hasEntries;
  for (const stray of frame.strays?.values() ?? []) {
    const { kind, name, namespace, meant, start } = stray;
    const absent = meant.find((leaf) => standsFor(frame, stray, leaf, isEmpty))?.node;
    const withNamespace = absent
      ? absent.kind === kind && absent.name.namespace !== namespace
      : kind === 'element';
    const expected = absent
      ? describeName(absent.kind, absent.name, withNamespace) +
        (absent.kind === 'element' && absent.key !== undefined
          ? ` with the key ${quote(absent.key)}`
          : '')
      : isEmpty &&
        (kind === 'element' ? stray.hasChildren !== undefined : frame.plan.scalar) &&
        onlyContent(frame);
    if (!expected) continue;
    const found = describeName(kind, { local: name.local, namespace }, withNamespace);
    const step = stepTo(kind, name.qualified);
    throw frame.error('near-miss', `Found ${found} where ${expected} was expected`, step, start);
  }
}

function standsFor(frame: Frame, stray: Stray, leaf: Named, isEmpty: boolean): boolean {
  const isAbsent = peek(frame.value, leaf) === undefined;
  // A list may have one item more, however many it has.
  if (stray.hasChildren === undefined)
    return isAbsent || (stray.kind === 'element' && isRepeated(leaf));

  // Namesakes in other namespaces are common, as atom:link beside RSS's link, so it takes more.
  const { node, path } = leaf;
  if (node.kind !== stray.kind || node.name.local !== stray.name.local) return false;
  if (frame.plan.kind === 'list') return true;
  const isRequired = path.every(
    (hop) => hop.kind !== 'field' || (hop.field.required && !hop.field.choice),
  );
  const isAlike = node.kind === 'element' && !(node.content.kind === 'text' && stray.hasChildren);
  return isAbsent && (isRequired || (isEmpty && isAlike));
}

/** What an element holds that has no place for extensions. Nothing for a class with properties. */
function onlyContent({ plan, element, isNil }: Frame): string | undefined {
  const { elements, texts } = plan.layout;
  const own = (name: Pick<Name, 'namespace'>): string =>
    name.namespace ? `in the namespace ${JSON.stringify(name.namespace)}` : 'in no namespace';
  if (isNil) return 'nothing';
  if (texts.length > 0) return describeScalar(texts[0].node.scalar);
  if (plan.kind === 'list' && elements.length > 0)
    return describeName('element', elements[0].node.name, true);
  const isMap =
    plan.rest.candidates[0] !== UNDECLARED && elements.every(({ keyed }) => keyed !== undefined);
  const isUntyped = plan.kind === 'any' && element !== UNDECLARED;
  return isMap || isUntyped
    ? `an element ${own({ namespace: element.defaultNamespace })}`
    : undefined;
}

/** @throws if an element has only undeclared children, and is a list's item or has another name than its own. */
export function checkWrapper(frame: Frame): void {
  const { plan, target, value, name } = frame;
  if (frame.hasDeclared || plan.rest.candidates[0] !== UNDECLARED || plan.aliases.size === 0)
    return;
  const expected = frame.element.name.local;
  if (frame.key === undefined && name.local !== expected)
    throw frame.error(
      frame.parent?.parent ? 'unexpected-element' : 'wrong-root',
      `Expected the element <${expected}>, but found <${clip(name.local)}>, which has none of its properties`,
    );
  if (!isRepeated(target.leaf)) return;
  const isItem = (held: unknown): boolean =>
    isRecord(held) && Object.keys(held).some((key) => plan.aliases.has(key.toLowerCase()));
  const [inner] =
    Object.entries(value as PlainObject).find(([, held]) => [held].flat().some(isItem)) ?? [];
  if (inner === undefined) return;
  const outer = clip(name.local);
  throw frame.error(
    'near-miss',
    `Found <${outer}> as a wrapper around <${clip(inner)}>, but no wrapper is declared: each <${outer}> is one item`,
  );
}
