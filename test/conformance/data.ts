import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** Other people's files, which are not part of the project. docs/conformance.md says where to get them. */
export const DATA = resolve(process.env.CONFORMANCE_DATA ?? '../shared/data');
export const HAS_DATA = existsSync(DATA);

/** These schemas hold only simple types, or nothing, for others to use. */
export const WITHOUT_CLASSES =
  /(ElementarneTypyDanych|KodyKrajow|CoreComponentParameters|-QualifiedDataTypes)[^/]*$/;

if (!HAS_DATA)
  console.warn('Skipping the cases that need outside files: set CONFORMANCE_DATA to their folder.');
