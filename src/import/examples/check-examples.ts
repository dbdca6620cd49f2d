import { expandedName } from '../../shape/names.js';
import { XsdValidator } from '../../xsd/validator.js';
import type { Dto } from '../classes/dto.js';
import type { SchemaIndex } from '../../xsd/components/schema-index.js';

/** A note for each example that libxml2 refuses. None if it is not installed, or cannot compile the schema. */
export async function checkExamples(dtos: readonly Dto[], index: SchemaIndex): Promise<string[]> {
  if (!dtos.some(({ example }) => example)) return [];
  const validator = await XsdValidator.of(index.documents).catch(() => undefined);
  if (!validator) return [];
  const elements = new Map(index.globals('element').map((each) => [expandedName(each.name), each]));
  try {
    return dtos.flatMap(({ name, root, example }) => {
      const element = root && elements.get(expandedName(root));
      const violation = example ? validator.validate(example).at(0) : undefined;
      return element && violation
        ? `${element.where}: the example of ${name} is not valid. ${violation.message}`
        : [];
    });
  } finally {
    validator.dispose();
  }
}
