// The reader's one exit for an attribute or element that it does not keep.
import type { Attribute } from '../scan/attributes.js';
import type { TagName } from '../scan/tag-name.js';
import { isNeverRefused, MAX_DROPPED, type DroppedNode, type DropReason } from './dropped-node.js';
import type { Frame } from './element-state.js';
import { isBlank } from './scalar-value.js';
import { describeName, stepTo } from './undeclared.js';
import { meetDroppedElement } from './text-runs.js';

const MAX_PATH = 200;

/** For an attribute of the scanner's start tag, which is the frame's. */
export function dropAttribute(frame: Frame, attribute: Attribute, reason: DropReason): void {
  drop(frame, 'attribute', attribute.name, attribute.namespace, reason);
}

/** Goes past the child that the scanner has just entered. Says whether it had elements inside. */
export function dropElement(frame: Frame, reason: DropReason): boolean {
  const { scanner } = frame.reading;
  const { name, namespace, tagStart, depth } = scanner;
  drop(frame, 'element', name, namespace, reason);
  const hasChildren = scanner.next();
  let hasWords = false;
  for (; ; scanner.next()) {
    hasWords ||= frame.plan.takesText && !isBlank(scanner.text());
    if (scanner.depth < depth) break;
  }
  meetDroppedElement(frame, name, tagStart, hasWords);
  return hasChildren;
}

/** @throws if the rules refuse to drop anything. */
function drop(
  frame: Frame,
  kind: DroppedNode['kind'],
  { local, qualified }: TagName,
  namespace: string,
  reason: DropReason,
): void {
  const { rules, scanner, dropped } = frame.reading;
  const parent = frame.element;
  if (rules.refusesToDrop && !isNeverRefused(reason)) {
    const problem = `Found ${describeName(kind, { local, namespace }, namespace !== '')}, which is not declared`;
    throw frame.error('undeclared', problem, stepTo(kind, qualified), scanner.tagStart);
  }
  if (dropped === undefined || dropped.length >= MAX_DROPPED) return;
  for (const each of dropped) {
    const isNamesake = each.name.local === local && each.name.namespace === namespace;
    if (isNamesake && each.parent === parent && each.kind === kind) return;
  }
  const path = endOf(frame.path + stepTo(kind, qualified));
  dropped.push({ kind, name: { local, namespace }, reason, parent, path });
}

function endOf(path: string): string {
  return path.length > MAX_PATH ? `…${path.slice(-MAX_PATH)}` : path;
}
