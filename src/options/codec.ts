import { checkDialect } from '../route/check-dialect.js';
import type { XmlCodecOptions } from '../create-xml-codec.js';
import { setupError } from '../common/setup-error.js';
import { isSchema } from '../shape/schema.js';

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown): boolean =>
  value === Infinity || (Number.isInteger(value) && (value as number) > 0);
const hasOnly = (value: unknown, keys: string[], accepts: Rule[1]): boolean =>
  isSchema(value) &&
  Object.entries(value).every(
    ([key, member]) => member === undefined || (keys.includes(key) && accepts(member)),
  );
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];

/** `null` for an option that is checked where it is resolved. */
const RULES: Record<keyof XmlCodecOptions, Rule | null> = {
  schemas: ["a document's components.schemas", isSchema],
  root: [
    'a name, or { name, namespace, prefix, item }',
    (value) => isText(value) || hasOnly(value, ['name', 'namespace', 'prefix', 'item'], isText),
  ],
  openapi: ['a version, such as "3.1.0"', (value) => isText(value) && /^3\.\d/.test(String(value))],
  limits: [
    '{ depth, attributes }, with whole numbers above 0',
    (value) => hasOnly(value, ['depth', 'attributes'], isCount),
  ],
  pretty: FLAG,
  declaration: FLAG,
  invalidCharacters: ['"replace" or "throw"', (value) => value === 'replace' || value === 'throw'],
  encoding: null,
  standalone: null,
  selfClosing: null,
  tolerate: null,
  undeclared: null,
};

/** @throws if an option is unknown or has a value that it cannot have. */
export function checkCodecOptions(options: XmlCodecOptions): void {
  const where = 'createXmlCodec';
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(RULES, name))
      throw setupError(
        where,
        `there is no option "${name}". It takes ${Object.keys(RULES).join(', ')}.`,
      );
    const rule = RULES[name as keyof typeof RULES];
    if (rule && !rule[1](value)) throw setupError(where, `"${name}" must be ${rule[0]}.`);
  }
  checkDialect(options, where);
}
