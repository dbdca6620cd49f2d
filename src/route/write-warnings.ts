import type { Listeners } from '../codec/write/pen.js';
import type { Warnings } from './warnings.js';

/** Warns of values that are written, but not as their class seems to ask. */
export function writeWarnings(warnings: Warnings): Listeners {
  return {
    onExtraDecimals: (where, digits) =>
      warnings.once(
        'extra-decimals',
        where,
        () =>
          `${where} has a value with more decimals than its fractionDigits of ${digits}, and all of them are written. To round it, add a roundingMode such as 'halfExpand'.`,
      ),
  };
}
