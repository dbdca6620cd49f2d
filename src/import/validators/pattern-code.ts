import { Code } from '../code/code.js';
import type { PatternTree } from '../patterns/tree.js';

/** `source` escapes slashes and line breaks, so nothing ends the literal. */
export function regExp(pattern: string): Code {
  const visible = new RegExp(pattern, 'u').source.replace(
    /\p{C}/gu,
    (character) => `\\u{${(character.codePointAt(0) as number).toString(16)}}`,
  );
  return new Code(`/${visible}/u`);
}

/** The argument of the generated `inOnePass`. */
export function patternData(tree: PatternTree): unknown {
  switch (tree.kind) {
    case 'one':
      return regExp(tree.source);
    case 'sequence':
      return tree.parts.map(patternData);
    case 'choice':
      return { either: tree.parts.map(patternData) };
    case 'repeat':
      return { repeat: patternData(tree.part), min: tree.min, max: tree.max };
  }
}
