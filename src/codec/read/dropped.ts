// Every attribute or element that the reader does not keep goes through this file, to be reported
// or refused.
import type { Attribute } from '../scan/attributes.js';
import type { TagName } from '../scan/tag-name.js';
import { isNeverRefused, MAX_DROPPED, type DroppedNode, type DropReason } from './dropped-node.js';
import type { ElementState } from './element-state.js';
import { isBlank } from './scalar-value.js';
import { noteDroppedElement } from './text-runs.js';
import { describeName, stepTo } from './undeclared.js';

const MAX_PATH = 200;

/** Drops an attribute of `current`, whose start tag the scanner must have just read. */
export function dropAttribute(
  current: ElementState,
  attribute: Attribute,
  reason: DropReason,
): void {
  drop(current, 'attribute', attribute.name, attribute.namespace, reason);
}

/** Skips the child that the scanner has just entered. Returns whether it had child elements. */
export function dropElement(current: ElementState, reason: DropReason): boolean {
  const { scanner } = current.document;
  const { name, namespace, tagStart, depth } = scanner;
  drop(current, 'element', name, namespace, reason);
  const hasChildren = scanner.next();
  let hasText = false;
  for (; ; scanner.next()) {
    hasText ||= current.plan.takesText && !isBlank(scanner.text());
    if (scanner.depth < depth) break;
  }
  noteDroppedElement(current, name, tagStart, hasText);
  return hasChildren;
}

/** @throws if the rules refuse to drop anything. */
function drop(
  current: ElementState,
  kind: DroppedNode['kind'],
  { local, qualified }: TagName,
  namespace: string,
  reason: DropReason,
): void {
  const { rules, scanner, dropped } = current.document;
  const parent = current.element;
  if (rules.refusesToDrop && !isNeverRefused(reason)) {
    const problem = `Found ${describeName(kind, { local, namespace }, namespace !== '')}, which is not declared`;
    throw current.error('undeclared', problem, stepTo(kind, qualified), scanner.tagStart);
  }
  if (dropped === undefined || dropped.length >= MAX_DROPPED) return;
  for (const each of dropped) {
    const isNamesake = each.name.local === local && each.name.namespace === namespace;
    if (isNamesake && each.parent === parent && each.kind === kind) return;
  }
  const path = endOf(current.path + stepTo(kind, qualified));
  dropped.push({ kind, name: { local, namespace }, reason, parent, path });
}

function endOf(path: string): string {
  return path.length > MAX_PATH ? `…${path.slice(-MAX_PATH)}` : path;
}
