import { listOf, oneOf, type Rules } from './check.js';

const TOLERANCES = ['namespace', 'case', 'root', 'empty', 'entities', 'contentType'] as const;

export type Tolerance = (typeof TOLERANCES)[number];

/**
 * These options say how strictly XML is read. The module, `@ApiXmlBody`, `ParseXmlPipe` and
 * `createXmlCodec` take them. The value on a route replaces that of the module.
 */
export interface ReadOptions {
  /**
   * The mistakes to forgive in the XML that is read. Give a route `[]` to make it strict again.
   *
   * - `'namespace'`: names match even if their namespace is wrong or missing.
   * - `'case'`: names and enum values match in any letter case.
   * - `'root'`: the root element may have any name.
   * - `'empty'`: an empty element for an optional property counts as absent.
   * - `'entities'`: HTML's entities, such as `&nbsp;`, are understood, and so is a bare `&`.
   * - `'contentType'`: a request body that starts like XML is read as XML, whatever its
   *   `Content-Type`. If cookies authenticate the route, it then needs CSRF protection.
   *
   * @defaultValue `[]`
   */
  tolerate?: readonly Tolerance[];
  /**
   * What happens to an attribute or an element that the type does not declare.
   *
   * - `'keep'`: it becomes a string property of the object. If it cannot, as with an attribute on a
   *   number, it is dropped with a warning.
   * - `'reject'`: the document is refused, which is a 400 on a route. `xmlns` and `xsi:` attributes
   *   are still allowed.
   *
   * @defaultValue `'keep'`
   */
  undeclared?: 'keep' | 'reject';
}

export const READ_OPTIONS: Rules<ReadOptions> = {
  tolerate: listOf(TOLERANCES, TOLERANCES.map((each) => `"${each}"`).join(', ')),
  undeclared: oneOf('keep', 'reject'),
};
