import { quote, XmlWriteError, type WriteErrorCode } from '../errors.js';

/**
 * Thrown inside the writer, which does not track its path. Each object and list that the failure
 * passes adds its key, and `Writer` turns it into an `XmlWriteError`.
 */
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

  /**
   * Adds keys to a failure's path, as in `throw WriteFailure.at(error, key)`. Any other error, such
   * as one from an app's `toJSON`, is returned unchanged.
   */
  static at(error: unknown, ...keys: readonly (string | number)[]): unknown {
    const step = (key: string | number): string =>
      typeof key === 'number' ? `[${key}]` : /^[\w$]+$/.test(key) ? `.${key}` : `[${quote(key)}]`;
    if (error instanceof WriteFailure) error.steps.push(keys.map(step).join(''));
    return error;
  }
}

/** The name of a value whose data is yet to come, and which JSON shows as `{}`. */
export function pendingKind(value: unknown): 'a promise' | 'an async iterable' | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (typeof (value as { then?: unknown }).then === 'function') return 'a promise';
  return Symbol.asyncIterator in value ? 'an async iterable' : undefined;
}

export function mismatch(expected: string, value: unknown, hint = ''): WriteFailure {
  const pending = pendingKind(value);
  if (pending) {
    const cure = pending === 'a promise' ? 'Await it' : 'Collect its items into an array';
    return new WriteFailure('wrong-type', `the value is ${pending}. ${cure} first.`);
  }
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

/** Whether `write` ends without a `WriteFailure`. */
export function succeeds(write: () => unknown): boolean {
  try {
    write();
    return true;
  } catch (error) {
    if (error instanceof WriteFailure) return false;
    throw error;
  }
}
