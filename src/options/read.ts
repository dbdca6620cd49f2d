import { listOf, oneOf, type Rules } from './check.js';

const TOLERANCES = ['namespace', 'case', 'root', 'empty', 'entities', 'contentType'] as const;

export type Tolerance = (typeof TOLERANCES)[number];

export interface ReadOptions {
  /**
   * What to forgive in the XML that is read. Default: nothing.
   * - `'namespace'`: names match by their local part.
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
   * What becomes of an attribute or element that the type does not declare.
   * - `'keep'` (default): it is kept as a string where the value has room, and else dropped with a warning.
   * - `'reject'`: the document is refused. `xmlns` and `xsi:` attributes are always allowed.
   */
  undeclared?: 'keep' | 'reject';
}

export const READ_OPTIONS: Rules<ReadOptions> = {
  tolerate: listOf(TOLERANCES, TOLERANCES.map((each) => `"${each}"`).join(', ')),
  undeclared: oneOf('keep', 'reject'),
};
