import { clip, type XmlReadError } from '../errors.js';
import type { Attribute } from '../scan/attributes.js';
import { findAttribute } from './name-comparison.js';
import { peek } from './partial-value.js';
import { dropElement } from './dropped.js';
import type { Frame } from './element-state.js';
import { describeScalar } from './scalar-value.js';
import { describeName, isOwnNamespace, noteStray } from './undeclared.js';
import type { NodeMapping } from './read-plan.js';
import { MARKUP_ADVICE } from './text-runs.js';

/** The declared child that the scanner's start tag is. */
export function findTarget(frame: Frame): NodeMapping | undefined {
  const { scanner } = frame.reading;
  const { name, namespace } = scanner;
  const { comparison } = frame.plan;
  const namesakes = frame.plan.elements.get(comparison.key(name.local));
  if (namesakes === undefined) return undefined;
  for (const target of namesakes) {
    if (!comparison.sameNamespace(target.namespace, namespace)) continue;
    const {
      position,
      leaf,
      candidates: [{ key }],
    } = target;
    // An `<entry>` for a declared key must carry that key, and a tuple's place must not be taken yet.
    if (key !== undefined && scanner.attribute('key')?.value !== key) continue;
    if (
      position >= 0 &&
      position < ((peek(frame.value, leaf) as unknown[] | undefined)?.length ?? 0)
    )
      continue;
    if (namesakes.length === 1 && key === undefined && position < 0 && leaf.keyed === undefined) {
      target.spelling = name.isKept ? name : undefined;
      target.namespace = namespace;
    }
    return target;
  }
  return undefined;
}

/** Where a child goes that is not declared. Nothing if it has been dropped. */
export function meetUndeclared(frame: Frame): NodeMapping | undefined {
  const { plan, parent, reading } = frame;
  const { scanner } = reading;
  const { strict, unnamed } = reading.rules;
  if (plan.markup) return plan.markup;
  const isOwn =
    parent === undefined || plan.keepsAnyNamespace || isOwnNamespace(frame, scanner.namespace);
  const isAllowed =
    !strict ||
    plan.layout.maps.length > 0 ||
    frame.element.discriminator?.key === scanner.name.local;
  if (isOwn && (plan.kind === 'any' || (plan.kind === 'object' && isAllowed))) return plan.rest;
  const takesAnyName = parent ? unnamed?.items && !parent.parent : unnamed?.root;
  if (isOwn && takesAnyName && plan.elements.size === 1) return [...plan.elements.values()][0][0];
  if (isOwn || strict) throw unexpected(frame);

  const stray = noteStray(frame, 'element', scanner.name, scanner.namespace, true);
  const hasChildren = dropElement(frame, 'foreign');
  if (stray) stray.hasChildren = hasChildren;
  return undefined;
}

/** For an entry of a map, or an undeclared element: the attribute that has its key, unless its name is that. */
export function keyAttributeOf(
  frame: Frame,
  { leaf: { keyed } }: NodeMapping,
): Attribute | undefined {
  const { scanner } = frame.reading;
  const { entryName, keyAttribute } = frame.plan.layout;
  const mayHaveKey = keyed !== undefined || scanner.name.local === entryName;
  const attribute = mayHaveKey
    ? findAttribute(scanner, frame.plan.comparison, keyed ?? keyAttribute, '')
    : undefined;
  if (attribute) return attribute;
  if (keyed !== undefined)
    throw frame.childError('missing-key', `The attribute "${clip(keyed)}" is missing`);
  noteStray(frame, 'element', scanner.name, scanner.namespace, false);
  return undefined;
}

function unexpected(frame: Frame): XmlReadError {
  const { plan, parent } = frame;
  const { scanner } = frame.reading;
  const { namespace } = scanner;
  const names = plan.layout.elements.map(({ node }) => node.name);
  const withNamespace =
    names.some((name) => name.namespace !== namespace) || !isOwnNamespace(frame, namespace);
  const found = describeName('element', { local: scanner.name.local, namespace }, withNamespace);
  if (plan.kind === 'object' || plan.kind === 'any')
    return frame.childError('undeclared', `Found ${found}, which is not declared`);
  const expected = plan.scalar
    ? describeScalar(plan.scalar)
    : [...new Set(names.map((name) => describeName('element', name, withNamespace)))].join(' or ');
  const problem = `${expected || 'text'}, but found ${found}`;
  const isString = plan.scalar?.type === 'string' && !plan.scalar.enum && !plan.scalar.format;
  return parent
    ? frame.childError(
        'unexpected-element',
        `Expected ${problem}${isString ? `. ${MARKUP_ADVICE}` : ''}`,
      )
    : frame.childError('wrong-root', `Wrong root: expected ${problem}`);
}
