import type { Naming } from '../options/root.js';
import { isPortableName } from '../shape/names.js';

/** At a separator, before a capital, and after an acronym, which keeps the `s` of its plural. */
const WORD_BREAK =
  /[\s_-]+|(?<=[\p{Ll}\p{Nd}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})(?!\p{Lu}s(?!\p{Ll}))/u;

/** A key in a naming style. One that would be no XML name in it stays as it is. */
export function spell(key: string, naming: Naming | undefined): string {
  if (naming === undefined) return key;
  const words = key.split(WORD_BREAK).filter(Boolean);
  const name =
    naming === 'pascal'
      ? words.map((word) => word[0].toUpperCase() + word.slice(1)).join('')
      : words.join(naming === 'kebab' ? '-' : '_').toLowerCase();
  return isPortableName(name) ? name : key;
}
