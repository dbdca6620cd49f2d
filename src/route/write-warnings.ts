import type { Type } from '@nestjs/common';
import type { WriteListeners, OnInstance } from '../codec/write/write-state.js';
import { addsXmlHints } from '../model/subclass-hints.js';
import { isModel } from '../unpromised/swagger/metadata.js';
import type { Warnings } from './warnings.js';

/** Warns of values that are written, but not as their class seems to ask. */
export function writeWarnings(
  warnings: Warnings,
): Required<Omit<WriteListeners, 'onTypeMismatch'>> {
  return {
    onInstance: subclassWarning(warnings),
    onExtraDecimals: (where, digits) =>
      warnings.once(
        'extra-decimals',
        where,
        () =>
          `${where} has a value with more decimals than its fractionDigits of ${digits}, and all of them are written. To round it, add a roundingMode such as 'halfExpand'.`,
      ),
  };
}

function subclassWarning(warnings: Warnings): OnInstance {
  /** By class, and by the name of the schema that it is written as: whether no decorator is lost. */
  const known = new WeakMap<Type, Map<string, boolean>>();
  return (type, typeName) => {
    // A value may have a property named "constructor", which is data and must not be kept.
    if (!isModel(type)) return false;
    let byName = known.get(type);
    if (!byName) known.set(type, (byName = new Map<string, boolean>()));
    let losesNothing = byName.get(typeName);
    if (losesNothing !== undefined) return losesNothing;
    byName.set(typeName, (losesNothing = !addsXmlHints(type, typeName)));
    if (!losesNothing)
      warnings.once(
        'undeclared-subclass',
        `${type.name} ${typeName}`,
        () =>
          `An instance of ${type.name} is written as its base class ${typeName}, so its own XML decorators are ignored. Declare both classes with oneOf and a discriminator.`,
      );
    return losesNothing;
  };
}
