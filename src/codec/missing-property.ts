import type { ReadLimits } from '../options/limits.js';
import type { Shape } from '../shape/nodes.js';
import { XmlReadError } from './errors.js';
import { readDocument } from './read/reader.js';
import type { ReadRules } from './read/rules.js';
import { Verifier } from './verifier.js';

export interface MissingProperty {
  /** Names the property, and its place in the XML. */
  readonly message: string;
  /** The local name of its element or attribute. */
  readonly name: string;
}

/**
 * The required property that a request's document lacks, if that is its first fault. It reads the
 * document anew, as guards may have changed or frozen the body.
 */
export function missingProperty(
  shape: Shape,
  xml: Buffer,
  limits: ReadLimits,
  rules?: ReadRules,
): MissingProperty | undefined {
  let missing: MissingProperty | undefined;
  try {
    new Verifier({
      direction: 'request',
      checksPatterns: false,
      report: ({ code, message }, path) => {
        const name = path.split(/[/@:]/).at(-1) as string;
        if (code === 'missing-value') missing = { message: `${message} (${path})`, name };
        // It must stop here, as a small document can have a million faults.
        throw new XmlReadError(message);
      },
    }).verify(shape.root, readDocument(shape, xml, limits, rules));
  } catch (error) {
    if (!(error instanceof XmlReadError)) throw error;
  }
  return missing;
}
