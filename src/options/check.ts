// The one way that options are checked, as plain JavaScript and spread objects get past the compiler.
import { isRecord } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';

/** The values that one option can have. */
export interface Rule {
  /** Ends the sentence `"name" must …`. */
  readonly must: string;
  readonly accepts: (value: unknown) => boolean;
  /** For an option that is an object: the rules of its keys, of which it can have no others. */
  readonly keys?: Rules;
}

/** A rule for each option of `T`, so that the compiler finds one that is missing. */
export type Rules<T = Record<string, unknown>> = { readonly [Name in keyof T]-?: Rule };

export function rule(must: string, accepts: Rule['accepts']): Rule {
  return { must, accepts };
}

export function oneOf(...values: readonly unknown[]): Rule {
  const list = values.map((value) => JSON.stringify(value));
  const words = list.length > 2 ? `one of ${list.join(', ')}` : list.join(' or ');
  return rule(`be ${words}`, (value) => values.includes(value));
}

export function listOf(values: readonly string[], words: string): Rule {
  return rule(
    `be a list of ${words}`,
    (list) => Array.isArray(list) && list.every((each) => values.includes(each as string)),
  );
}

/** Whether a value is an object that keeps to these rules, and has no other keys. */
export function keepsTo(value: unknown, rules: Rules): boolean {
  return (
    isRecord(value) && unknownOptions(value, rules).length === 0 && !findWrongValue(value, rules)
  );
}

export const FLAG = oneOf(true, false);

/** For an option that nothing checks: it is passed on as it is, to Swagger for example. */
export const ANY = rule('', () => true);

/** For an option that is checked later, when the Shape is built, as a hand-written schema can have it too. */
export const IN_SHAPE = ANY;

export function pick<T extends Rules, Name extends keyof T>(
  rules: T,
  ...names: Name[]
): Pick<T, Name> {
  return Object.fromEntries(names.map((name) => [name, rules[name]])) as Pick<T, Name>;
}

/** The keys that are given a value and have no rule. */
export function unknownOptions(options: object, rules: Rules): string[] {
  return Object.entries(options).flatMap(([name, value]) =>
    value === undefined || Object.hasOwn(rules, name) ? [] : [name],
  );
}

/** @param subject what takes the options, such as `@XmlElement` */
export function noSuchOption(subject: string, name: string, rules: Rules): string {
  return `${subject} has no option "${name}". It takes ${Object.keys(rules).join(', ')}.`;
}

export interface WrongValue {
  /** Such as `limits.depth`. */
  readonly option: string;
  readonly problem: string;
}

export function findWrongValue(options: object, rules: Rules, path = ''): WrongValue | undefined {
  for (const [name, { must, accepts, keys }] of Object.entries(rules)) {
    const [option, value] = [path + name, Reflect.get(options, name) as unknown];
    if (value === undefined) continue;
    if (!accepts(value)) return { option, problem: `must ${must}${not(value)}.` };
    if (!keys || typeof value !== 'object' || value === null) continue;
    const [unknown] = unknownOptions(value, keys);
    if (unknown !== undefined)
      return {
        option: `${option}.${unknown}`,
        problem: `does not exist. "${option}" takes ${Object.keys(keys).join(', ')}.`,
      };
    const wrong = findWrongValue(value, keys, `${option}.`);
    if (wrong) return wrong;
  }
  return undefined;
}

/** @throws if an option has a value that it cannot have. */
export function checkValues(options: object, rules: Rules, where: string): void {
  const wrong = findWrongValue(options, rules);
  if (wrong) throw setupError(where, `"${wrong.option}" ${wrong.problem}`);
}

/** @throws if an option is unknown, or has a value that it cannot have. */
export function checkOptions(options: object, rules: Rules, where: string, subject = 'it'): void {
  const [unknown] = unknownOptions(options, rules);
  if (unknown !== undefined) throw setupError(where, noSuchOption(subject, unknown, rules));
  checkValues(options, rules, where);
}

/** Shows a wrong value if it is short enough to help. */
function not(value: unknown): string {
  const isTexts = [value].flat().every((each) => typeof each === 'string');
  if (isTexts) return `, not ${JSON.stringify(value)}`;
  return typeof value === 'number' || typeof value === 'boolean' ? `, not ${value}` : '';
}
