// The reader's one exit for an attribute or element that it does not keep.
import type { ElementNode, Name } from '../../shape/nodes.js';
import type { Attribute } from '../scan/attributes.js';
import type { TagName } from '../scan/names.js';
import type { Frame } from './element-state.js';
import { isBlank } from './scalar-value.js';
import { describeName, stepTo } from './undeclared.js';
import { meetDroppedElement } from './text-runs.js';

/** The names are a client's text, so only this many are reported. */
export const MAX_DROPPED = 20;
const MAX_PATH = 200;

export type DropReason =
  /** It is in a namespace that its parent does not use. */
  | 'foreign'
  /** It is an attribute of an element that is read as a scalar, a list, a string of XML or null. */
  | 'no-object'
  /** Kept under its name, it would fill a property that XML spells otherwise or ignores. */
  | 'key-taken'
  /** It is an `xsi:type` that selects nothing. */
  | 'xsi-type'
  /** It is in the namespace of `xsi:`, where it has no meaning. */
  | 'xsi-other';

export interface DroppedNode {
  readonly kind: 'element' | 'attribute';
  readonly name: Pick<Name, 'local' | 'namespace'>;
  readonly reason: DropReason;
  /** The declaration of the element that held it. */
  readonly parent: ElementNode;
  /** Of its first occurrence. */
  readonly path: string;
}

/** Validators take XML Schema's own attributes anywhere, so senders add them freely. */
export function isNeverRefused(reason: DropReason): boolean {
  return reason === 'xsi-type' || reason === 'xsi-other';
}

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
