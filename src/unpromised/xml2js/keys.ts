// We rely on xml2js's parser adding every child, and every merged attribute, through the method
// `assignOrPush` of the instance, and on its strict mode. Its own method takes an inherited key,
// such as `__proto__`, for one that was sent, and lets a child overwrite the parser's own keys.
import type xml2js from 'xml2js';
import { loadXml2js } from '../../common/load-xml2js.js';

type Bag = Record<string, unknown>;

interface Parser extends xml2js.Parser {
  options: xml2js.ParserOptions & { xmlnskey?: string };
  assignOrPush?(holder: Bag, key: string, value: unknown): void;
}

/** The key on which xml2js notes a CDATA section, by plain assignment. */
const CDATA_MARK = 'cdata';

/**
 * Parses as xml2js does, but a name such as `__proto__` becomes an ordinary key, and one that
 * xml2js reserves is refused.
 */
export async function parseWithXml2js(source: string, options?: object): Promise<unknown> {
  const parser = new (loadXml2js().Parser)(options) as Parser;
  if (!parser.assignOrPush)
    throw new Error('this version of xml2js is not supported. Install xml2js 0.6');
  const { charkey, attrkey, childkey, xmlnskey, explicitChildren, explicitArray } = parser.options;
  const reserved = [charkey, attrkey, xmlnskey, explicitChildren ? childkey : undefined];
  const locked: Bag[] = [];

  parser.assignOrPush = (holder, key, value) => {
    const held = Object.hasOwn(holder, key) ? holder[key] : undefined;
    if (reserved.includes(key) || (key === CDATA_MARK && held === true))
      throw new Error(
        `the name ${JSON.stringify(key)} is reserved, and cannot be used for an element or an attribute here`,
      );
    if (Array.isArray(held)) return void held.push(value);
    const next = held !== undefined ? [held, value] : explicitArray ? [value] : value;
    // A <cdata> child is read-only until the end, so that a CDATA section that would overwrite it
    // throws.
    const writable = key !== CDATA_MARK;
    if (!writable) locked.push(holder);
    Object.defineProperty(holder, key, { value: next, writable, ...VISIBLE });
  };
  const result = (await parser.parseStringPromise(source)) as unknown;
  for (const holder of locked) Object.defineProperty(holder, CDATA_MARK, { writable: true });
  return result;
}

const VISIBLE = { enumerable: true, configurable: true };
