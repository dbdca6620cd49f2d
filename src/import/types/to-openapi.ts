import { booleanOf, withSpellings } from './boolean-spellings.js';
import { BUILT_IN_TYPES } from './built-in-types.js';
import type { OpenApiType } from './openapi-type.js';
import { asNumberText, isNumberText } from './number-text.js';
import { withXsdClasses } from '../patterns/to-javascript.js';
import { isCostly } from '../patterns/cost.js';
import { treeOf } from '../patterns/tree.js';
import type { SchemaIndex } from '../../xsd/components/schema-index.js';
import type { XsdNode } from '../../xsd/components/xsd-node.js';
import type { Restriction, SimpleType } from './simple-types.js';

const WHOLE_FORMATS = ['integer', 'int64'];
const MAX_SAFE_DIGITS = 15;
/** In characters. A `maxLength` above this does little to limit what a pattern costs. */
const LONG_VALUE = 10_000;

/** Turns simple types into OpenAPI's terms, and warns of the facets that OpenAPI cannot express. */
export class OpenApiTypes {
  private readonly known = new Map<SimpleType, OpenApiType>();
  /**
   * Where each list of patterns was declared. An entry is removed once its cost has been checked.
   */
  private readonly patternFacets = new Map<readonly string[], ReadonlyMap<string, XsdNode>>();

  constructor(private readonly index: SchemaIndex) {}

  /** @param user the node that names the type, for messages */
  of(type: SimpleType, user: XsdNode): OpenApiType {
    const simple = this.convert(type, user);
    // Only here is it known whether a pattern or a union has made a string of the number.
    const single = simple.item ?? simple;
    for (const member of single.members ?? [single])
      if (member.type === 'number' && !member.values)
        this.index.note(user, `xs:${member.format} is a number, so INF and NaN are refused`);
    return simple;
  }

  private convert(type: SimpleType, user: XsdNode): OpenApiType {
    const { definition } = type;
    if (!definition) return this.builtIn(type.builtIn, user);
    if (definition.kind !== 'simpleType')
      throw user.error('a simple type is needed here, not a complex one.');
    let converted = this.known.get(type);
    if (!converted) {
      const derived = this.derived(type, definition);
      converted = { ...derived, description: definition.documentation ?? derived.description };
      this.known.set(type, converted);
    }
    return converted;
  }

  restrict(base: OpenApiType, { node: restriction, patterns }: Restriction): OpenApiType {
    if (isQName(base)) return this.restrictQName(base, restriction);
    let type = { ...base };
    for (const facet of restriction.children()) this.applyFacet(type, facet);

    const untranslated = patterns.find(({ source }) => source === undefined);
    if (untranslated)
      this.index.note(
        untranslated.facet,
        "the pattern is not in XSD's syntax or has no JavaScript equivalent, and is left out",
      );
    else if (patterns.length > 0 && (type.item ?? type.members))
      this.index.note(patterns[0].facet, 'a pattern on a list or a union is left out');
    else if (patterns.length > 0)
      type = this.withPattern(
        type,
        patterns.map(({ source }) => source).join('|'),
        patterns[0].facet,
      );

    const values = restriction.children('enumeration').map((facet) => facet.exact('value') ?? '');
    if (values.length > 0 && type.item)
      this.index.note(restriction, 'an enumeration of whole lists is left out');
    else if (values.length > 0) type = enumerate(type, values, restriction.parent?.get('name'));
    return narrow(type);
  }

  /**
   * Call it on the final type of a property, because a derived type may still add a `maxLength`.
   */
  noteCostlyPatterns(simple: OpenApiType): void {
    const { item, members = [], values, patterns, maxLength = Infinity } = simple;
    for (const part of item ? [item] : members) this.noteCostlyPatterns(part);
    if (values || maxLength <= LONG_VALUE) return;
    for (const [pattern, facet] of this.patternFacets.get(patterns) ?? [])
      if (isCostly(treeOf(withXsdClasses(pattern))))
        this.index.note(
          facet,
          `the pattern is slow to check, so a long value can block the process for seconds. Give the type a maxLength of at most ${LONG_VALUE}, or lower limits.bodySize`,
        );
    this.patternFacets.delete(patterns);
  }

  /** A number with a pattern is a string, or `007` would be written back as `7`. */
  private withPattern(type: OpenApiType, pattern: string, facet: XsdNode): OpenApiType {
    if (type.type !== 'boolean') {
      const patterns = [...type.patterns, pattern];
      const inherited = this.patternFacets.get(type.patterns) ?? [];
      this.patternFacets.set(patterns, new Map([...inherited, [pattern, facet]]));
      return { ...asNumberText(type), patterns, example: undefined };
    }
    const spelled = withSpellings(type, pattern);
    if (!spelled) this.index.note(facet, 'the pattern allows no xs:boolean, and is left out');
    return spelled ?? type;
  }

  /**
   * Its facets are left out, because they would apply to text that depends on the sender's prefix.
   */
  private restrictQName(base: OpenApiType, restriction: XsdNode): OpenApiType {
    const facet = restriction.child('enumeration', 'pattern', 'length', 'minLength', 'maxLength');
    if (facet) this.index.note(facet, 'the facets of an xs:QName are left out');
    const first = restriction.child('enumeration');
    return first ? { ...base, example: valueText(base, first, 'value') } : base;
  }

  private builtIn(name: string, user: XsdNode): OpenApiType {
    const type = BUILT_IN_TYPES.get(name);
    if (!type) throw user.error(`xs:${name} is not a simple type of XML Schema.`);
    return type;
  }

  private derived(type: SimpleType, definition: XsdNode): OpenApiType {
    const { step, item, members = [] } = type;
    if (!step) throw definition.error('a simple type needs a restriction, a list or a union.');
    const own = type.restrictions.at(0);
    if (own) return this.restrict(this.convert(own.base, step), own);
    if (item) return { type: 'string', patterns: [], item: this.convert(item, step) };
    return this.union(this.members(members, step), step);
  }

  private union(members: readonly OpenApiType[], step: XsdNode): OpenApiType {
    if (members.length === 1 || (members.length > 1 && members.every(isQName))) return members[0];
    if (members.some(isQName)) {
      this.index.note(step, 'a union of xs:QName and other types is plain text, with no namespace');
      return { type: 'string', patterns: [] };
    }
    if (!members.some(({ item }) => item)) return { type: 'string', patterns: [], members };
    this.index.note(step, 'a union that has a list among its members is kept as plain text');
    return { type: 'string', patterns: [] };
  }

  /** If one member keeps a number as a string then all do, so that no value loses a digit. */
  private members(types: readonly SimpleType[], union: XsdNode): OpenApiType[] {
    const members = types
      .map((type) => this.convert(type, union))
      .flatMap((member) => member.members ?? [member]);
    return members.some(isNumberText) ? members.map(asNumberText) : members;
  }

  private applyFacet(type: OpenApiType, facet: XsdNode): void {
    const { kind } = facet;
    const text = facet.get('value') ?? '';
    const value = Number(text);
    const leaveOut = (why: string): void =>
      this.index.note(
        facet,
        `xs:${kind} ${why}, and is left out. The route's "xsd" option checks it`,
      );
    if (/^(min|max)?length$/i.test(kind)) {
      if (type.format === 'byte' && !type.item)
        return leaveOut('counts decoded bytes rather than base64 characters');
      const length = type.isHex ? value * 2 : value;
      if (kind !== 'maxLength') type.minLength = length;
      if (kind !== 'minLength') type.maxLength = length;
      type.example = undefined;
    } else if (/^(min|max)(In|Ex)clusive$/.test(kind)) {
      const isNumeric = type.type !== 'string' || isNumberText(type);
      if (!isNumeric || !Number.isFinite(value))
        return leaveOut('limits a value that is not a number');
      const isExact =
        type.type === 'number' ||
        text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length <= MAX_SAFE_DIGITS;
      if (!isExact) return leaveOut('has more digits than a JSON number holds');
      const isExclusive = kind.includes('Ex') || undefined;
      Object.assign(
        type,
        kind.startsWith('min')
          ? { minimum: value, exclusiveMinimum: isExclusive }
          : { maximum: value, exclusiveMaximum: isExclusive },
      );
    } else if (kind === 'whiteSpace') {
      if (text === 'replace' || text === 'collapse') type.whiteSpace = text;
    } else if (kind === 'totalDigits' || kind === 'fractionDigits') {
      if (!Number.isInteger(value)) throw facet.error(`xs:${kind} needs a whole number.`);
      type[kind] = value;
    }
  }
}

/** Whether it is a string that clearly may be empty. */
export function isFreeText(simple: OpenApiType): boolean {
  const { type, format = 'uri-reference', patterns, values, members, minLength } = simple;
  const isText = type === 'string' && format === 'uri-reference';
  return isText && patterns.length === 0 && !values && !members && !minLength;
}

export function isQName({ format }: OpenApiType): boolean {
  return format === 'qname';
}

/** A value that the schema gives in an attribute, with the namespace of each qualified name. */
export function valueText(
  type: OpenApiType | undefined,
  node: XsdNode,
  attribute: string,
): string | undefined {
  const text = node.exact(attribute);
  if (text === undefined || !type || !isQName(type.item ?? type)) return text;
  return text.trim().replace(/\S+/g, (written) => {
    const namespace = written.startsWith('xml:') ? '' : node.resolve(written).namespace;
    return namespace ? `{${namespace}}${written}` : written;
  });
}

export function enumerate(type: OpenApiType, texts: readonly string[], name?: string): OpenApiType {
  // JSON has no number for INF or NaN.
  const isFinite = texts.every((text) => Number.isFinite(Number(text)));
  const plain: OpenApiType = type.members
    ? { type: 'string', patterns: [], whiteSpace: 'collapse' }
    : isFinite
      ? type
      : asNumberText(type);
  const isOfUnion =
    type.members?.some((member) => member.type !== 'string' || member.format) ??
    type.values?.isOfUnion;
  const values = [...new Set(texts.map((text) => typedValue(plain, text)))];
  return { ...plain, example: undefined, values: { name, values, isOfUnion } };
}

export function typedValue({ type }: OpenApiType, text: string): string | number | boolean {
  if (type === 'boolean') return booleanOf(text);
  return type === 'string' ? text : Number(text);
}

/** A whole number that its facets keep within a double's range can be a plain number. */
function narrow(type: OpenApiType): OpenApiType {
  const { format = '', patterns, values, totalDigits = Infinity } = type;
  const isWhole = type.type === 'integer' || WHOLE_FORMATS.includes(format);
  if (!isWhole || patterns.length > 0) return type;
  const limit = totalDigits <= MAX_SAFE_DIGITS ? 10 ** totalDigits - 1 : Infinity;
  const minimum = Math.max(type.minimum ?? -Infinity, -limit);
  const maximum = Math.min(type.maximum ?? Infinity, limit);
  const extremes = values?.values.map(Number) ?? [minimum, maximum];
  if (!extremes.every(Number.isSafeInteger)) return type;
  const bounds = values ? { values: { ...values, values: extremes } } : { minimum, maximum };
  return { ...type, ...bounds, type: 'integer', format: undefined, totalDigits: undefined };
}
