import type { Scanner } from '../scan/scanner.js';
import type { DroppedNode } from './dropped-node.js';
import { OpenContentExtractor } from './open-content.js';
import type { ReadRules } from './rules.js';

/** The state of one read, which all the elements of the document share. */
export interface DocumentState {
  readonly scanner: Scanner;
  readonly rules: ReadRules;
  /** Collects the nodes that are dropped: each name once for each declared parent. */
  readonly dropped: DroppedNode[] | undefined;
  /** In bytes. For a stream, that of the current item, or else of all that is outside the list. */
  size: number;
  extractor: OpenContentExtractor | undefined;
  /**
   * Where each element ends that a union's lookahead has skipped. The index is the element's start
   * offset divided by 3, since no tag is shorter than 3 bytes.
   */
  ends: Int32Array | undefined;
  /** How many items a stream has taken out of the list that is being read. */
  taken: { readonly from: unknown[]; count: number } | undefined;
}

export function extractorOf(document: DocumentState): OpenContentExtractor {
  return (document.extractor ??= new OpenContentExtractor(document.scanner, document));
}
