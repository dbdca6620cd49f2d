import type { Node } from '../../shape/nodes.js';
import type { Occurs } from '../../shape/occurs.js';

/** Plain text, or a list of values that are shown as code. */
export type Phrase = readonly (string | readonly string[])[];

/** One line of the outline. */
export interface Row {
  readonly kind: 'element' | 'attribute' | 'text' | 'open' | 'fixed' | 'choice' | 'sequence';
  /** Such as `<l:book>` or `@id`. A choice or a sequence has none. */
  readonly name?: string;
  readonly namespace?: string;
  readonly occurs?: Occurs;
  /** The type, its limits, and all else that there is to say of the XML. */
  readonly details: readonly Phrase[];
  /** What the text is, for an element that also has attributes. It is shown while that is closed. */
  readonly summary?: readonly Phrase[];
  readonly description?: string;
  /** What an element holds. If an element around it holds the same, the type is recursive. */
  readonly content?: Node;
  /** Made when they are first asked for, as a recursive type has no last row. */
  readonly children?: () => readonly Row[];
}

export function childrenOf(row: Row): readonly Row[] {
  return row.children?.() ?? [];
}

/** A choice or a sequence is no level of the XML, so it is never closed. */
export function isGroup({ kind }: Row): boolean {
  return kind === 'choice' || kind === 'sequence';
}

export function join(phrases: readonly Phrase[], separator: string): Phrase {
  return phrases.flatMap((phrase, at) => (at > 0 ? [separator, ...phrase] : phrase));
}
