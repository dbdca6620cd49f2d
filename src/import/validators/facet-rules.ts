import { SENT_DATE, SENT_DURATION, SENT_TIME, SENT_ZONE } from '../../codec/dates/grammar.js';
import { plainDecimal } from '../../codec/decimal.js';
import { mayBacktrack } from '../patterns/backtracking.js';
import { spellingsIn } from '../types/boolean-spellings.js';
import { Code, stringLiteral } from '../code/code.js';
import type { Constants } from '../code/constants.js';
import type { Enumeration } from '../types/openapi-type.js';
import type { OpenApiType } from '../types/openapi-type.js';
import { DECIMAL, FINITE_DOUBLE, INTEGER } from '../types/built-in-types.js';
import { digitPatterns, isNumberText } from '../types/number-text.js';
import { allOf, withXsdClasses } from '../patterns/to-javascript.js';
import { treeOf } from '../patterns/tree.js';
import { patternData, regExp } from './pattern-code.js';
import type { ValidatorScope } from './scope.js';

/** One thing that a simple value must satisfy. */
export interface ValueRule {
  /** The part of the error message after "must". */
  readonly words: string;
  /** A function of the value. Lazy, because only what is printed may be imported. */
  readonly test: () => Code;
  /** class-validator's own decorator and its arguments, where that means the same. */
  readonly standard?: readonly [string, ...unknown[]];
}

const FORMATS: Readonly<Record<string, readonly [noun: string, pattern: string]>> = {
  decimal: ['a decimal number', DECIMAL],
  double: ['a number', `(${FINITE_DOUBLE}|-?INF|NaN)`],
  integer: ['an integer', INTEGER],
  int64: ['an integer', INTEGER],
  date: ['a date', SENT_DATE + SENT_ZONE],
  'date-time': ['a date and time', `${SENT_DATE}T${SENT_TIME}${SENT_ZONE}`],
  time: ['a time', SENT_TIME + SENT_ZONE],
  duration: ['a duration', SENT_DURATION],
  byte: ['Base64', '[A-Za-z0-9+/\\s]*(=\\s*){0,2}'],
};
const RANGES: Readonly<Record<string, readonly [string, string]>> = {
  int32: ['-2147483648', '2147483647'],
  int64: ['-9223372036854775808', '9223372036854775807'],
};
const TYPES = {
  string: ['a string', 'String'],
  integer: ['an integer', 'Int'],
  number: ['a number', 'Number'],
  boolean: ['a boolean', 'Boolean'],
} as const;
const RELATIONS = { '>=': 'at least', '>': 'above', '<=': 'at most', '<': 'below' } as const;
const FEW_VALUES = 20;

/** Turns the facets of a simple type into rules for the value that the reader gives. */
export class FacetRules {
  constructor(
    private readonly scope: ValidatorScope,
    private readonly constants: Constants,
  ) {}

  of(simple: OpenApiType): ValueRule[] {
    const { type, item, members, values } = simple;
    if (item) return [this.list(item, simple)];
    if (members) return this.union(members);
    const facets = values
      ? this.enumeration(simple, values)
      : [...this.text(simple), ...this.bounds(simple)];
    return [this.typed(type), ...this.format(simple), ...facets];
  }

  all(rules: readonly ValueRule[]): ValueRule {
    const tests = (): Code[] => rules.map(({ test }) => test());
    return {
      words: rules.map(({ words }) => words).join(' and '),
      test: () => (rules.length > 1 ? this.scope.call('allOf', ...tests()) : tests()[0]),
    };
  }

  private typed(type: OpenApiType['type']): ValueRule {
    const [noun, name] = TYPES[type];
    return {
      words: `be ${noun}`,
      test: () => new Code(this.scope.name(`is${name}`)),
      standard: [`Is${name}`],
    };
  }

  /** A union of strings takes no JSON number, which may have lost digits on its way. */
  private union(members: readonly OpenApiType[]): ValueRule[] {
    const { scope } = this;
    const isText = members.every(({ type }) => type === 'string');
    const rules = members.map((member) => {
      const [typed, ...facets] = this.of(member);
      return this.all(isText && facets.length > 0 ? facets : [typed, ...facets]);
    });
    const any: ValueRule = {
      words: rules.map(({ words }) => words).join(', or '),
      test: () =>
        scope.call(
          'anyReading',
          scope.call('anyOf', ...rules.map(({ test }) => test())),
          spellingsIn(members),
        ),
    };
    return isText ? [this.typed('string'), any] : [any];
  }

  private list(item: OpenApiType, { minLength, maxLength }: OpenApiType): ValueRule {
    const { words, test } = this.all(this.of(item));
    const count = range(minLength, maxLength);
    return {
      words: `be a list of ${count && `${count} `}items that each must ${words}`,
      test: () => this.scope.call('items', test(), minLength ?? 0, maxLength),
    };
  }

  private format({ type, format = '' }: OpenApiType): ValueRule[] {
    if (type !== 'string' || !FORMATS[format]) return [];
    const [noun, pattern] = FORMATS[format];
    return [{ words: `be ${noun}`, test: () => this.scope.call('fits', regExp(`^${pattern}$`)) }];
  }

  private enumeration(simple: OpenApiType, enumeration: Enumeration): ValueRule[] {
    const { scope } = this;
    const { type, format = '', isHex, whiteSpace } = simple;
    const { values } = enumeration;
    const named = this.constants.enumeration(enumeration);
    const list = named ? new Code(named.values) : values;
    const shown = values.slice(0, FEW_VALUES).join(', ');
    const isLong = values.length > FEW_VALUES;
    const words = `be one of ${shown}${isLong ? ', ...' : ''}`;
    const among = (members: unknown, key?: string) => (): Code =>
      scope.call('among', members, key && new Code(scope.name(key)));
    // IsIn goes through all its values for each one that it checks, and names all in its message.
    const exact: ValueRule = {
      words,
      test: among(list),
      standard: isLong ? undefined : ['IsIn', list],
    };
    if (type !== 'string') return [exact];
    // An enumeration holds values, and these types have several spellings for each.
    if (format === 'double') return [{ words, test: among(list, 'doubleKey') }];
    if (isNumberText(simple)) return [{ words, test: among(list, 'decimalKey') }];
    if (isHex) return [{ words, test: among(list, 'hexKey') }];
    if (['date-time', 'time', 'duration'].includes(format)) return [];
    const numbers = values
      .filter((value) => /\d/.test(String(value)))
      .map(Number)
      .filter(Number.isFinite);
    if (enumeration.isOfUnion && numbers.length > 0)
      return [{ words, test: () => scope.call('anyReading', among([...values, ...numbers])()) }];
    // The reader drops the whitespace around an enum value, but not that inside it.
    if (!whiteSpace || !values.some((value) => /\s/.test(String(value)))) return [exact];
    const normal = values.map((value) =>
      whiteSpace === 'collapse'
        ? String(value)
            .replace(/[ \t\n\r]+/g, ' ')
            .trim()
        : value,
    );
    return [this.normalized(simple, { words, test: among(normal) })];
  }

  private text(simple: OpenApiType): ValueRule[] {
    const { type, minLength, maxLength, patterns } = simple;
    if (type !== 'string') return [];
    const rules: ValueRule[] = [];
    // XSD ignores the length of a QName, whose prefix is the writer's choice.
    if ((minLength || maxLength !== undefined) && simple.format !== 'qname')
      rules.push({
        words: `have ${range(minLength, maxLength)} characters`,
        test: () => this.scope.call('hasLength', minLength ?? 0, maxLength),
      });
    rules.push(...this.patterns(patterns).map((rule) => this.afterLength(simple, rule)));
    const digits = allOf(digitPatterns(simple));
    const { totalDigits: total, fractionDigits: fraction } = simple;
    const limits = [
      ...(total === undefined ? [] : [`${total} digits`]),
      ...(fraction === undefined ? [] : [`${fraction} decimal places`]),
    ];
    if (digits)
      rules.push({
        words: `have at most ${limits.join(' and ')}`,
        test: () => this.scope.call('fits', regExp(digits)),
      });
    return rules.map((rule) => this.normalized(simple, rule));
  }

  /** One rule for all, as class-validator keeps only one message of each decorator's name. */
  private patterns(patterns: readonly string[]): ValueRule[] {
    const whole = allOf(patterns);
    if (!whole) return [];
    const { scope } = this;
    const words = `match ${whole}`;
    const trees = patterns.map((pattern) => treeOf(withXsdClasses(pattern)));
    if (trees.some(mayBacktrack)) {
      const each = trees.map((tree) => ({
        words,
        test: () => scope.call('inOnePass', patternData(tree)),
      }));
      return [{ ...this.all(each), words }];
    }
    const literal = regExp(withXsdClasses(whole));
    return [{ words, test: () => scope.call('fits', literal), standard: ['Matches', literal] }];
  }

  /** A value that is refused for its length may be far too long to run a pattern on. */
  private afterLength({ minLength = 0, maxLength }: OpenApiType, rule: ValueRule): ValueRule {
    if (maxLength === undefined) return rule;
    const { words, test } = rule;
    return { words, test: () => this.scope.call('ifLength', minLength, maxLength, test()) };
  }

  /** The value keeps its whitespace, but facets apply to what is left after `whiteSpace`. */
  private normalized({ whiteSpace, format = '' }: OpenApiType, rule: ValueRule): ValueRule {
    if (!whiteSpace || FORMATS[format]) return rule;
    const helper = whiteSpace === 'collapse' ? 'collapsed' : 'replaced';
    return { words: rule.words, test: () => this.scope.call(helper, rule.test()) };
  }

  private bounds(simple: OpenApiType): ValueRule[] {
    const { type, format = '', minimum, maximum, exclusiveMinimum, exclusiveMaximum } = simple;
    const [lowest, highest] = RANGES[format] ?? [];
    const bound = (relation: keyof typeof RELATIONS, limit?: number | string): ValueRule[] => {
      if (limit === undefined) return [];
      const text = typeof limit === 'string' ? limit : plainDecimal(limit);
      const name = relation === '>=' ? 'Min' : relation === '<=' ? 'Max' : undefined;
      const compared = (): string => `${this.scope.name('compare')}(value, ${stringLiteral(text)})`;
      return [
        {
          words: `be ${RELATIONS[relation]} ${text}`,
          test: () => new Code(`(value) => ${compared()} ${relation} 0`),
          standard: name && type !== 'string' ? [name, Number(limit)] : undefined,
        },
      ];
    };
    return [
      ...bound(exclusiveMinimum ? '>' : '>=', minimum ?? lowest),
      ...bound(exclusiveMaximum ? '<' : '<=', maximum ?? highest),
    ];
  }
}

function range(min = 0, max?: number): string {
  if (max === undefined) return min > 0 ? `at least ${min}` : '';
  return min === max ? `${max}` : min > 0 ? `${min} to ${max}` : `at most ${max}`;
}
