import type { Problem } from '../verifier.js';

/** Ends the check of a value. `parse` then finds the problem's place in the document. */
export class ValueError extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}
