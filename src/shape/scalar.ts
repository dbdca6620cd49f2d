import { setupError } from '../common/setup-error.js';
import type { Bound, Facts, Scalar } from './nodes.js';
import { roundingModeOf } from './rounding.js';
import type { XmlObject } from './schema.js';
import { spell } from './spelling.js';
import type { View } from './view.js';

export function factsOf({ keywords, nullable }: View): Facts {
  const listed: unknown = Array.isArray(keywords.examples) ? keywords.examples[0] : undefined;
  // A default that is a Date was made when the class loaded, and would differ on every run.
  const fallback = keywords.default instanceof Date ? undefined : keywords.default;
  return {
    nullable: nullable || (keywords.enum?.includes(null) ?? false),
    readOnly: keywords.readOnly === true,
    writeOnly: keywords.writeOnly === true,
    description: keywords.description,
    deprecated: keywords.deprecated === true,
    default: fallback,
    sample: keywords.example !== undefined ? keywords.example : (listed ?? fallback),
  };
}

export function scalarOf(view: View, xml: XmlObject, where: string): Scalar {
  const { keywords } = view;
  const fractionDigits = xml['x-fractionDigits'];
  if (fractionDigits !== undefined && !(Number.isInteger(fractionDigits) && fractionDigits >= 0)) {
    throw setupError(where, `fractionDigits must be a whole number, not ${fractionDigits}.`);
  }
  const roundingMode = roundingModeOf(xml, where);
  const values = keywords.const !== undefined ? [keywords.const] : keywords.enum;
  const allowed = values?.filter((value) => value !== null);
  const types = view.types.filter((type) => type !== 'object');
  if (types.length === 0) types.push(...new Set(allowed?.map((value) => typeof value)));

  const build = (type?: string): Scalar => ({
    type: type === 'number' || type === 'integer' || type === 'boolean' ? type : 'string',
    members: [],
    format: keywords.contentEncoding === 'base64' ? 'byte' : keywords.format,
    fractionDigits,
    roundingMode,
    where: fractionDigits === undefined ? undefined : where,
    booleans: undefined,
    dateFormat: undefined,
    enum: allowed,
    enumName: allowed && (view.component ?? where),
    pattern: keywords.pattern,
    minLength: keywords.minLength,
    maxLength: keywords.maxLength,
    minimum: boundOf(keywords.minimum, keywords.exclusiveMinimum, 1),
    maximum: boundOf(keywords.maximum, keywords.exclusiveMaximum, -1),
    multipleOf: keywords.multipleOf,
  });
  const scalar: Scalar =
    types.length > 1 ? { type: 'union', members: types.map(build) } : build(types[0]);
  return spell(scalar, xml, where);
}

/** The tighter bound. `exclusive` is a flag in OpenAPI 3.0 and a number from 3.1 on. */
function boundOf(
  inclusive: number | undefined,
  exclusive: number | boolean | undefined,
  inward: 1 | -1,
): Bound | undefined {
  if (
    typeof exclusive === 'number' &&
    (inclusive === undefined || (exclusive - inclusive) * inward >= 0)
  ) {
    return { value: exclusive, exclusive: true };
  }
  return inclusive === undefined ? undefined : { value: inclusive, exclusive: exclusive === true };
}
