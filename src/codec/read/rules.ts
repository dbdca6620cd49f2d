import type { Leaf } from '../../shape/layout.js';
import type { ElementNode } from '../../shape/nodes.js';
import type { Location } from '../scan/position.js';
import type { NameComparison } from './name-comparison.js';

/** How strictly a document is read. `rulesFor` makes these from a user's options. */
export interface ReadRules {
  /** By default, names must match exactly. */
  readonly comparison?: NameComparison;
  /** Whether an empty element is an absent optional value. */
  readonly skipsEmpty?: boolean;
  /** Whether HTML's named entities are read, and a bare "&" is itself. */
  readonly toleratesEntities?: boolean;
  /** Whether a node that the Shape does not declare is an error. The test kit and examples set only this. */
  readonly strict?: boolean;
  /** Whether it is an error to drop a node, even where the Shape allows any content. */
  readonly refusesToDrop?: boolean;
  /** Set where the document is known to be a request, which has nothing that is `readOnly`. */
  readonly isRequest?: boolean;
  /** If given, it collects the keys of each object's absent `booleans: 'presence'` flags, which then get no `false`. */
  readonly absentFlags?: Map<unknown, string[]>;
  /** Whether the root, and the items of a root list, may have any name. */
  readonly unnamed?: { readonly root: boolean; readonly items: boolean };
  /**
   * For `parse`. Called for each element, once its value is stored in `parentValue`: at the end of
   * the leaf's path, and there under `key` if it is an entry of a map or is not declared.
   */
  readonly onElement?: (
    parentValue: unknown,
    leaf: Leaf,
    key: string | undefined,
    element: ElementNode,
    start: Location,
  ) => void;
}
