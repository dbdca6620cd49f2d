import type { ElementNode, Name } from '../../shape/nodes.js';

/** The names are a client's text, so only this many are reported. */
export const MAX_DROPPED = 20;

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
