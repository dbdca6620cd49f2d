import { checkDeclaredNames } from '../codec/write/fit-charset.js';
import { checkValues } from '../options/check.js';
import { DIALECT_OPTIONS } from '../options/write.js';
import type { Shape } from '../shape/nodes.js';

/** A schema can state a dialect itself, as `x-encoding` does. @throws if the Shape cannot be written in its own. */
export function checkDialect(shape: Shape, where: string): void {
  checkValues(shape.dialect, DIALECT_OPTIONS, where);
  checkDeclaredNames(shape, where);
}
