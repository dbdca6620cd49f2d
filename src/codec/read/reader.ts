import type { Shape } from '../../shape/nodes.js';
import { XmlReadError } from '../errors.js';
import { Binder } from './binder.js';
import { IGNORE, tokenize, type ReadLimits } from './tokenizer.js';

/** Reads decoded text. With `strict`, a node that the Shape does not declare is an error. */
export function readDocument(
  shape: Shape,
  source: string,
  limits?: ReadLimits,
  strict = false,
): unknown {
  const binder = new Binder(shape, source, strict);
  try {
    tokenize(source, binder, limits);
  } catch (error) {
    // In a broken document, a value that does not fit is only a symptom.
    if (error instanceof XmlReadError) checkDocument(source, limits);
    throw error;
  }
  return binder.value;
}

/** Applies every check and limit of reading, and reads nothing. */
export function checkDocument(source: string, limits?: ReadLimits): void {
  tokenize(source, IGNORE, limits);
}
