// What the rest of the library uses of this folder. It gets these from `loadXsdCode`.
export { contractOf } from './codec-contract.js';
export { flattenSchemaSet } from './load/flatten.js';
export { generateXsd, xsdBaseName } from './publish/generate.js';
export { findRootClashes, generateXsdSet } from './publish/whole-api.js';
export { schemaSetName } from './schema-set.js';
export { XsdValidator } from './validator.js';
export { UncheckedNodes } from './wildcards/unchecked-nodes.js';
export { loadContract, loadFailure } from './load-failure.js';
