type Graph = Map<string, Set<string>>;

/**
 * Puts names in one order that agrees with every sequence. Names that come both before and after
 * each other have no such order, and share an entry of the result.
 */
export function orderNames(sequences: Iterable<readonly string[]>): string[][] {
  const later: Graph = new Map();
  const earlier: Graph = new Map();
  for (const names of sequences) {
    names.forEach((name, at) => {
      if (!later.has(name)) for (const graph of [later, earlier]) graph.set(name, new Set());
      if (at === 0) return;
      later.get(names[at - 1])?.add(name);
      earlier.get(name)?.add(names[at - 1]);
    });
  }
  // Kosaraju's strongly connected components. Where the order is open, the name seen first leads.
  const rank = new Map([...later.keys()].map((name, at) => [name, at]));
  const byRank = (a: string, b: string): number => (rank.get(a) ?? 0) - (rank.get(b) ?? 0);
  const [seen, placed] = [new Set<string>(), new Set<string>()];
  return [...later.keys()]
    .flatMap((name) => postOrder(earlier, name, seen))
    .reverse()
    .map((name) => postOrder(later, name, placed).sort(byRank))
    .filter((place) => place.length > 0)
    .reverse();
}

/** The names not yet seen that can be reached from one, each after those that it leads to. */
function postOrder(graph: Graph, start: string, seen: Set<string>): string[] {
  const done: string[] = [];
  const open: [name: string, rest: Iterator<string, undefined>][] = [];
  const enter = (name: string): void => {
    if (!seen.has(name)) open.push([name, (graph.get(name) ?? new Set<string>()).values()]);
    seen.add(name);
  };
  for (enter(start); open.length > 0;) {
    const [name, rest] = open[open.length - 1];
    const next = rest.next().value;
    if (next !== undefined) enter(next);
    else {
      done.push(name);
      open.pop();
    }
  }
  return done;
}
