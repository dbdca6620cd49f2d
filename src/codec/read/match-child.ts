import { clip, type XmlReadError } from '../errors.js';
import { isRepeated } from '../leaves.js';
import type { Attribute } from '../scan/attributes.js';
import { dropElement } from './dropped.js';
import type { ElementState } from './element-state.js';
import { findAttribute } from './name-comparison.js';
import { valueSoFar } from './partial-value.js';
import type { NodeMapping } from './read-plan.js';
import { describeScalar } from './scalar-value.js';
import { MARKUP_ADVICE } from './text-runs.js';
import { describeName, isOwnNamespace, noteNearMiss } from './undeclared.js';

/** Finds the declared child that matches the scanner's start tag. */
export function findMapping(current: ElementState): NodeMapping | undefined {
  const { scanner } = current.document;
  const { name, namespace } = scanner;
  const { comparison } = current.plan;
  const namesakes = current.plan.elements.get(comparison.key(name.local));
  if (namesakes === undefined) return undefined;
  for (const mapping of namesakes) {
    if (!comparison.sameNamespace(mapping.namespace, namespace)) continue;
    const {
      position,
      leaf,
      candidates: [{ key }],
    } = mapping;
    // An `<entry>` for a declared key must carry that key, and a tuple's item is read only once.
    if (key !== undefined && scanner.attribute('key')?.value !== key) continue;
    if (
      position >= 0 &&
      position < ((valueSoFar(current.value, leaf) as unknown[] | undefined)?.length ?? 0)
    )
      continue;
    if (namesakes.length === 1 && key === undefined && position < 0 && leaf.keyed === undefined) {
      mapping.sentName = name.isCached ? name : undefined;
      mapping.namespace = namespace;
    }
    return mapping;
  }
  return undefined;
}

/**
 * The mapping for an undeclared child. Without one, the child is refused, or is dropped and this
 * returns `undefined`.
 */
export function mapUndeclared(current: ElementState): NodeMapping | undefined {
  const { plan, document } = current;
  const { scanner } = document;
  const { strict } = document.rules;
  if (plan.markup) return plan.markup;
  const isOwn = isInOwnNamespace(current);
  const isAllowed =
    !strict ||
    plan.layout.maps.length > 0 ||
    current.element.discriminator?.key === scanner.name.local;
  if (isOwn && (plan.kind === 'any' || (plan.kind === 'object' && isAllowed)))
    return plan.undeclared;
  const renamed = mapAnyName(current);
  if (renamed) return renamed;
  if (isOwn || strict) throw unexpected(current);

  const nearMiss = noteNearMiss(current, 'element', scanner.name, scanner.namespace, true);
  const hasChildren = dropElement(current, 'foreign');
  if (nearMiss) nearMiss.hasChildren = hasChildren;
  return undefined;
}

/** The mapping for a root, or an item of a root list, where the rules let those have any name. */
export function mapAnyName(current: ElementState): NodeMapping | undefined {
  const { plan, parent, document } = current;
  const { unnamed } = document.rules;
  const takesAnyName = parent ? unnamed?.items && !parent.parent : unnamed?.root;
  return takesAnyName && plan.elements.size === 1 && isInOwnNamespace(current)
    ? [...plan.elements.values()][0][0]
    : undefined;
}

/** Whether the child whose start tag was read last is in a namespace that `current` keeps. */
function isInOwnNamespace(current: ElementState): boolean {
  const { parent, plan, document } = current;
  return !parent || plan.keepsAnyNamespace || isOwnNamespace(current, document.scanner.namespace);
}

/**
 * The attribute that holds the key of a map's entry or an undeclared element. `undefined` if the
 * element's name is the key.
 */
export function keyAttributeOf(
  current: ElementState,
  { leaf: { keyed } }: NodeMapping,
): Attribute | undefined {
  const { scanner } = current.document;
  const { entryName, keyAttribute } = current.plan.layout;
  const mayHaveKey = keyed !== undefined || scanner.name.local === entryName;
  const attribute = mayHaveKey
    ? findAttribute(scanner, current.plan.comparison, keyed ?? keyAttribute, '')
    : undefined;
  if (attribute) return attribute;
  if (keyed !== undefined)
    throw current.childError('missing-key', `The attribute "${clip(keyed)}" is missing`);
  noteNearMiss(current, 'element', scanner.name, scanner.namespace, false);
  return undefined;
}

function unexpected(current: ElementState): XmlReadError {
  const { plan, parent } = current;
  const { scanner } = current.document;
  const { namespace } = scanner;
  const names = plan.layout.elements.map(({ node }) => node.name);
  const withNamespace =
    names.some((name) => name.namespace !== namespace) || !isOwnNamespace(current, namespace);
  const found = describeName('element', { local: scanner.name.local, namespace }, withNamespace);
  if (plan.kind === 'object' || plan.kind === 'any')
    return current.childError('undeclared', `Found ${found}, which is not declared`);
  const expected = plan.scalar
    ? describeScalar(plan.scalar)
    : [...new Set(names.map((name) => describeName('element', name, withNamespace)))].join(' or ');
  const problem = `${expected || 'text'}, but found ${found}`;
  const isString = plan.scalar?.type === 'string' && !plan.scalar.enum && !plan.scalar.format;
  return parent
    ? current.childError(
        'unexpected-element',
        `Expected ${problem}${isString ? `. ${adviceForString(current)}` : ''}`,
      )
    : current.childError('wrong-root', `Wrong root: expected ${problem}`);
}

/** Inside a list's item, an element more often means a wrapper or a forgotten item type than markup. */
function adviceForString({ mapping, name }: ElementState): string {
  if (!isRepeated(mapping.leaf)) return MARKUP_ADVICE;
  return `Each <${clip(name.qualified)}> is one item of a list of strings, so repeat it for each item. If it is meant to hold elements, the list needs a wrapper or an item type. For markup in a text, escape it or declare the property with raw: true`;
}
