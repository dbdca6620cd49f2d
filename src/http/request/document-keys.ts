import { PayloadTooLargeException } from '@nestjs/common';
import type { CheckKeys } from './poisoning.js';

/** How many values may be looked at for each byte that the document may have, and for each check. */
const WORK_PER_BYTE = 2;
const WORK_PER_CHECK = 1000;

/**
 * Applies the platform's check of keys to a document that grows between items. It passes over the
 * finished part of each list, and bounds the rest of its work, which a client could otherwise multiply.
 */
export class DocumentKeys {
  private readonly checkedLengths = new WeakMap<unknown[], number>();
  private workLeft: number;

  constructor(
    private readonly checkKeys: CheckKeys,
    bodySize: number,
  ) {
    this.workLeft = WORK_PER_BYTE * bodySize;
  }

  check(document: unknown): void {
    this.workLeft += WORK_PER_CHECK - this.checkKeys(document, this.checkedLengths);
    if (this.workLeft < 0)
      throw new PayloadTooLargeException(
        'The part of the document outside the list has too many properties. Send fewer of them',
      );
  }
}
