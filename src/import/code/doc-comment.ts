const WIDTH = 100;

/** Documentation as the lines of a JSDoc comment, in which nothing ends the comment or is a tag. */
export function docComment(text: string | undefined, indent: string): string[] {
  const words = (text ?? '')
    .replaceAll('*/', '*\\/')
    // The compiler's `stripInternal` finds its tag even in the middle of a word.
    .replace(/(?<![\p{L}\p{N}])@|@(?=internal)/gu, '&#64;')
    .split(/[\s\p{Cc}\p{Bidi_Control}]+/u)
    .filter(Boolean);
  if (words.length === 0) return [];
  const single = `${indent}/** ${words.join(' ')} */`;
  if (single.length <= WIDTH) return [single];
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last && last.length + word.length < WIDTH) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(`${indent} * ${word}`);
  }
  return [`${indent}/**`, ...lines, `${indent} */`];
}
