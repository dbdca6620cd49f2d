/**
 * Ranks the optional attributes and children of an element that would otherwise be empty in an
 * example. The lowest is shown. An id or a list of extensions says the least about the element.
 */
export function rankForExample(name: string, isRepeated: boolean): number {
  if (/^val(ue)?$/i.test(name)) return 0;
  if (/^id$/i.test(name)) return 3;
  return isRepeated ? 2 : 1;
}
