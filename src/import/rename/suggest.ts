const MAX_SUGGESTIONS = 5;

/** A sentence with the names that resemble the wanted one, after a space. Empty if none does. */
export function suggest(wanted: string, names: Iterable<string>): string {
  const pairs = pairsOf(wanted);
  const near = [...names]
    .map((name) => ({ name, score: likeness(pairs, pairsOf(name)) }))
    .filter(({ score }) => score >= 0.5)
    .sort((a, b) => b.score - a.score);
  return near.length > 0 ? ` Did you mean ${alternatives(near.map(({ name }) => name))}?` : '';
}

/** The first few of these, joined by "or". */
export function alternatives(texts: readonly string[]): string {
  return [...new Set(texts)].slice(0, MAX_SUGGESTIONS).join(' or ');
}

/** Each two letters that follow each other. */
function pairsOf(name: string): Set<string> {
  const padded = ` ${name.toLowerCase()} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, at) => padded.slice(at, at + 2)));
}

function likeness(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  return (2 * a.intersection(b).size) / (a.size + b.size);
}
