/** Readers trim and XSD collapses blanks, so only single spaces inside a text survive. */
export function isToken(text: string): boolean {
  return /^[^\s\p{Cc}\p{Cs}\uFFFE\uFFFF]+( [^\s\p{Cc}\p{Cs}\uFFFE\uFFFF]+)*$/u.test(text);
}
