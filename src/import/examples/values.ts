import { patternSamples } from '../../codec/example/pattern-sample.js';
import { BUILT_IN_TYPES } from '../types/built-in-types.js';
import { enumerationOf, facetsOf, lengthsOf, type SimpleType } from '../types/simple-types.js';
import { builtInValues } from './built-in-values.js';

const USUAL_LENGTH = 6;
/** No example has a longer value, or list. */
const MAX_LENGTH = 10_000;
const BOUNDS = new Map<string, (order: number) => boolean>([
  ['minInclusive', (order) => order >= 0],
  ['minExclusive', (order) => order > 0],
  ['maxInclusive', (order) => order <= 0],
  ['maxExclusive', (order) => order < 0],
]);

/**
 * A value of the type that passes `isFree`, the same on every run. Each `variant` gives other
 * values.
 */
export function valueOf(
  type: SimpleType,
  variant = 0,
  isFree: (text: string) => boolean = () => true,
): string | undefined {
  for (const text of candidates(type, variant))
    if (isFree(text) && accepts(type, text)) return text;
  return undefined;
}

export function accepts(type: SimpleType, text: string): boolean {
  const { builtIn, item, members } = type;
  const listed = enumerationOf(type).map((facet) => facet.exact('value'));
  if (listed.length > 0 && !listed.includes(text)) return false;
  // A value of an enumeration is trusted if JavaScript cannot express the pattern.
  const matches = (step: RegExp[]): boolean =>
    step.length === 0 ? listed.length > 0 : step.some((pattern) => pattern.test(text));
  if (!patternsOf(type).every(matches)) return false;
  if (members) return listed.length > 0 || members.some((member) => accepts(member, text));

  const { min, max } = lengthsOf(type);
  const values = builtInValues(builtIn);
  const items = text.match(/\S+/g) ?? [];
  const length = item ? items.length : (values.length?.(text) ?? [...text].length);
  if (length < min || length > max) return false;
  if (item) return items.every((each) => accepts(item, each));
  return (
    (listed.length > 0 || values.syntax.test(text)) &&
    hasRoomForDigits(type, text) &&
    boundsOf(type).every(([kind, bound]) => BOUNDS.get(kind)?.(values.compare?.(text, bound) ?? 0))
  );
}

function* candidates(type: SimpleType, variant: number): Generator<string> {
  const listed = enumerationOf(type).map((facet) => facet.exact('value') ?? '');
  if (listed.length > 0) return yield* listed;

  const { builtIn, item, members } = type;
  const { min, max } = lengthsOf(type);
  const values = builtInValues(builtIn);
  if (min > MAX_LENGTH) return;
  if (members) for (const member of members) yield* candidates(member, variant);
  else if (item) {
    const one = valueOf(item, variant, Boolean);
    for (const count of one === undefined ? [0] : [Math.max(min, 1), 2, 3, 4, 0])
      yield Array(count).fill(one).join(' ');
  } else {
    yield* values.usual(variant, Math.min(Math.max(min, USUAL_LENGTH), max));
    for (const [, bound] of boundsOf(type)) yield* values.near?.(bound, variant) ?? [];
  }
  for (const pattern of patternsOf(type).flat()) yield* patternSamples(pattern, min, variant);
}

function boundsOf(type: SimpleType): (readonly [string, string])[] {
  const { minimum, maximum } = BUILT_IN_TYPES.get(type.builtIn) ?? {};
  const stated = facetsOf(type, ...BOUNDS.keys());
  return [
    ...stated.map((facet) => [facet.kind, facet.get('value') ?? ''] as const),
    ...(minimum === undefined ? [] : [['minInclusive', String(minimum)] as const]),
    ...(maximum === undefined ? [] : [['maxInclusive', String(maximum)] as const]),
  ];
}

function hasRoomForDigits(type: SimpleType, text: string): boolean {
  const [before, after = ''] = text.replace(/^[+-]?0*/, '').split('.');
  const fraction = after.replace(/0+$/, '').length;
  return facetsOf(type, 'totalDigits', 'fractionDigits').every(
    (facet) =>
      fraction + (facet.kind === 'totalDigits' ? before.length : 0) <= Number(facet.get('value')),
  );
}

/** A value must match one pattern of each list. A list is empty if JavaScript can express none of it. */
function patternsOf({ restrictions }: SimpleType): RegExp[][] {
  return restrictions
    .filter(({ patterns }) => patterns.length > 0)
    .map(({ patterns }) => patterns.flatMap(({ regExp }) => regExp ?? []));
}
