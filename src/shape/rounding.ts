// The option `roundingMode`, which says how a decimal is cut to its `fractionDigits`.
import { setupError } from '../common/setup-error.js';
import { ROUNDING_MODES, type RoundingMode } from '../options/property.js';
import type { Scalar } from './nodes.js';
import type { XmlObject } from './schema.js';
import { leavesOf } from './spelling.js';

export function roundingModeOf(xml: XmlObject, where: string): RoundingMode | undefined {
  const mode = xml['x-roundingMode'];
  if (mode === undefined) return undefined;
  if (!ROUNDING_MODES.includes(mode))
    throw setupError(
      where,
      `roundingMode must be one of ${ROUNDING_MODES.join(', ')}, not ${JSON.stringify(mode)}.`,
    );
  if (xml['x-fractionDigits'] === undefined)
    throw setupError(where, 'roundingMode needs fractionDigits, the decimals to round to.');
  return mode;
}

/** Throws if a `roundingMode` has nothing to round. `scalar` is the text that the schema is written as. */
export function requireRounded(scalar: Scalar | undefined, xml: XmlObject, where: string): void {
  const mayBeDecimal = ({ type, format }: Scalar): boolean =>
    type !== 'boolean' && format !== 'date' && format !== 'date-time';
  if (scalar && !xml['x-raw'] && leavesOf(scalar).some(mayBeDecimal)) return;
  throw setupError(
    where,
    'roundingMode is for a number or a decimal string. If this is one, say so with @ApiProperty({ type: Number }) or String.',
  );
}
