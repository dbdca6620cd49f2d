import { XmlReadError } from '../codec/errors.js';
import { readDocument } from '../codec/read/reader.js';
import type { ReadRules } from '../codec/read/rules.js';
import { checkDocument, withoutHtmlEntities } from '../codec/scan/check.js';
import type { ReadLimits } from '../options/limits.js';
import type { Shape } from '../shape/nodes.js';
import { loadContract, loadFailure } from './load-failure.js';
import { XsdValidator } from './validator.js';
import { UncheckedNodes } from './wildcards/unchecked-nodes.js';

/** Rejects with the first violation in a document of valid UTF-8, which is to be read like this. */
export type Enforce = (
  bytes: Buffer,
  reading: { shape: Shape; rules: ReadRules; limits: ReadLimits },
) => Promise<void>;

/**
 * A codec's `xsd` option. The files are read at once, so that a missing one stops start-up. libxml2
 * loads asynchronously, so it compiles them for the first document.
 */
export function contractOf(file: string | URL, where: string): Enforce {
  const documents = loadContract(file, where);
  let compiled: Promise<[XsdValidator, UncheckedNodes]> | undefined;
  return async (bytes, { shape, rules, limits }) => {
    const [validator, unchecked] = await (compiled ??= XsdValidator.of(documents).then(
      (loaded) => [loaded, new UncheckedNodes(loaded.documents)],
      (error) => Promise.reject(loadFailure(file, where, error)),
    ));
    checkDocument(bytes, limits, rules.toleratesEntities);
    const xml = rules.toleratesEntities ? withoutHtmlEntities(bytes) : bytes;
    const violation = validator.validate(xml).at(0) ?? unchecked.find(xml, shape, rules);
    if (!violation) return;
    // libxml2 does not say which root it expected.
    checkRoot(shape, bytes, limits, rules);
    throw new XmlReadError(violation.message, violation.line, 1, violation.path, 'xsd-violation');
  };
}

function checkRoot(...reading: Parameters<typeof readDocument>): void {
  try {
    readDocument(...reading);
  } catch (error) {
    if (!(error instanceof XmlReadError) || error.code === 'wrong-root') throw error;
  }
}
