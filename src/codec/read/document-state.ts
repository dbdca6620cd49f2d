import type { Scanner } from '../scan/scanner.js';
import type { DroppedNode } from './dropped-node.js';
import { MarkupCutter } from './open-content.js';
import type { ReadRules } from './rules.js';

/** The reading of one document. */
export interface Reading {
  readonly scanner: Scanner;
  readonly rules: ReadRules;
  /** Gets the first node that is dropped at each place. */
  readonly dropped: DroppedNode[] | undefined;
  cutter: MarkupCutter | undefined;
  /** For a union's look ahead: where elements end, by a third of where they start. */
  ends: Int32Array | undefined;
}

export function cutterOf(reading: Reading): MarkupCutter {
  return (reading.cutter ??= new MarkupCutter(reading.scanner));
}
