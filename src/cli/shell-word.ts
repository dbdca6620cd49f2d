/** What would end a line comment, or could not be seen in it. */
const HIDDEN = /[\p{C}\p{Zl}\p{Zp}]/u;
const PLAIN = /^[\p{L}\p{M}\p{N}_@./][\p{L}\p{M}\p{N}_@./=:+-]*$/u;

/** Text as one word of a POSIX shell, which is safe in a line comment of TypeScript. */
export function shellWord(text: string): string {
  // `$(...)` drops line feeds at the end. `$'...'` keeps them, but older shells do not have it.
  if (text.endsWith('\n')) return `$'${inOctal(text)}'`;
  if (HIDDEN.test(text)) return `"$(printf '${inOctal(text)}')"`;
  const word = PLAIN.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
  // The compiler's `stripInternal` would drop the statement after a comment with its tag.
  return word.replaceAll('@internal', "@''internal");
}

function inOctal(text: string): string {
  return text.replace(/[^\w./]/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join(''),
  );
}
