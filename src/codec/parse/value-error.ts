import type { Problem } from '../verifier.js';

/** Ends the check of a value. `parse` then finds the problem's place in the document. */
export class ValueError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** A `RangeError` may also be the app's own, from a setter or a transform. */
export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}
