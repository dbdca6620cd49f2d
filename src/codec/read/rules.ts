import type { NameComparison } from './name-comparison.js';

/** How strictly a document is read. `rulesFor` makes these from a user's options. */
export interface ReadRules {
  /** By default, names must match exactly. */
  readonly comparison?: NameComparison;
  /** Whether an empty element is an absent optional value. */
  readonly skipsEmpty?: boolean;
  /** Whether a node that the Shape does not declare is an error. The test kit and examples set only this. */
  readonly strict?: boolean;
  /** Whether it is an error to drop a node, even where the Shape allows any content. */
  readonly refusesToDrop?: boolean;
  /** Whether the root, and the items of a root list, may have any name. */
  readonly unnamed?: { readonly root: boolean; readonly items: boolean };
}
