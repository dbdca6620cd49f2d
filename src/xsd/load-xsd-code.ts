import * as xsd from './index.js';

/** The built package loads this folder on the first call: the build puts scripts/on-demand.cjs in this file's place. */
export function loadXsdCode(): typeof xsd {
  return xsd;
}
