import { quote, XmlWriteError, type WriteErrorCode } from '../errors.js';

/** A write error on its way up: each object and list that it passes adds its step to the path. */
export class WriteFailure extends Error {
  private readonly steps: string[] = [];

  constructor(
    private readonly code: WriteErrorCode,
    problem: string,
    private readonly maxSteps: number = Infinity,
  ) {
    super(problem);
  }

  toError(root: string): XmlWriteError {
    const steps = this.steps.toReversed().slice(0, this.maxSteps);
    return new XmlWriteError(this.message, root + steps.join(''), this.code);
  }

  /** Returns the error, for `throw Fault.at(error, key)`. Errors of the user's own pass untouched. */
  static at(error: unknown, ...keys: readonly (string | number)[]): unknown {
    const step = (key: string | number): string =>
      typeof key === 'number' ? `[${key}]` : /^[\w$]+$/.test(key) ? `.${key}` : `[${quote(key)}]`;
    if (error instanceof WriteFailure) error.steps.push(keys.map(step).join(''));
    return error;
  }
}

export function mismatch(expected: string, value: unknown, hint = ''): WriteFailure {
  const found = Array.isArray(value)
    ? 'a list'
    : typeof value === 'object'
      ? 'an object'
      : `a ${typeof value}`;
  return new WriteFailure(
    'wrong-type',
    `the schema declares ${expected}, but the value is ${found}.${hint}`,
  );
}
