import type { Scanner } from '../scan/scanner.js';
import type { DroppedNode } from './dropped-node.js';
import { OpenContentExtractor } from './open-content.js';
import type { ReadRules } from './rules.js';

/** The reading of one document. */
export interface DocumentState {
  readonly scanner: Scanner;
  readonly rules: ReadRules;
  /** Gets the first node that is dropped at each place. */
  readonly dropped: DroppedNode[] | undefined;
  extractor: OpenContentExtractor | undefined;
  /** For a union's look ahead: where elements end, by a third of where they start. */
  ends: Int32Array | undefined;
}

export function extractorOf(document: DocumentState): OpenContentExtractor {
  return (document.extractor ??= new OpenContentExtractor(document.scanner));
}
