import type { ElementNode, Name } from '../../shape/nodes.js';

/** A client can send any number of different names, so only this many are reported. */
export const MAX_DROPPED = 20;

export type DropReason =
  /** It is in a namespace that its parent does not use. */
  | 'foreign'
  /** It is an attribute of an element that is read as a scalar, a list, a string of XML or null. */
  | 'no-object'
  /** Its name is the key of a property that has another name in XML, or that XML ignores. */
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
  /** The path of its first occurrence. */
  readonly path: string;
}

/** XSD validators allow `xsi:` attributes on any element, so senders add them freely. */
export function isNeverRefused(reason: DropReason): boolean {
  return reason === 'xsi-type' || reason === 'xsi-other';
}
