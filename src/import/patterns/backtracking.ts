// Finds the patterns that a RegExp may need more than linear time for. A RegExp backtracks: it
// tries each way to match, one after another.
import type { OneOf, PatternTree } from './tree.js';

/** Up to this many ways to match are cheap to try, whatever the text. */
const FEW_WAYS = 100;
const END = 'end';

/** What may come next at some point in the text. */
type NextCharacters = readonly (OneOf | typeof END)[];

/** True of every pattern that can take more than linear time, and of some that cannot. */
export function mayBacktrack(tree: PatternTree): boolean {
  return waysThrough(tree) > FEW_WAYS && !isDeterministic(tree, [END]);
}

/** Exact up to `FEW_WAYS`. */
function waysThrough(tree: PatternTree): number {
  switch (tree.kind) {
    case 'one':
      return 1;
    case 'sequence':
      return tree.parts.reduce((ways, part) => ways * waysThrough(part), 1);
    case 'choice':
      return tree.parts.reduce((ways, part) => ways + waysThrough(part), 0);
    case 'repeat': {
      const once = waysThrough(tree.part);
      let ways = 0;
      for (let count = tree.min; count <= tree.max && ways <= FEW_WAYS; count++)
        ways += once ** count;
      return ways;
    }
  }
}

/** Whether the next character decides every choice, so that each other branch fails at once. */
function isDeterministic(tree: PatternTree, after: NextCharacters): boolean {
  switch (tree.kind) {
    case 'one':
      return true;
    case 'sequence': {
      let next = after;
      return [...tree.parts].reverse().every((part) => {
        const holds = isDeterministic(part, next);
        next = startOf(part, next);
        return holds;
      });
    }
    case 'choice':
      return (
        areDisjoint(tree.parts.map((part) => startOf(part, after))) &&
        tree.parts.every((part) => isDeterministic(part, after))
      );
    case 'repeat': {
      const { part, min, max } = tree;
      const again = startOf(part, [END]);
      if (again.includes(END) || (min < max && !areDisjoint([again, after]))) return false;
      return isDeterministic(part, max > 1 ? [...again, ...after] : after);
    }
  }
}

/** What the tree may begin with. That includes `after` if it can match nothing. */
function startOf(tree: PatternTree, after: NextCharacters): NextCharacters {
  switch (tree.kind) {
    case 'one':
      return [tree];
    case 'sequence':
      return tree.parts.reduceRight((next, part) => startOf(part, next), after);
    case 'choice':
      return [...new Set(tree.parts.flatMap((part) => startOf(part, after)))];
    case 'repeat':
      return [...new Set([...startOf(tree.part, after), ...(tree.min === 0 ? after : [])])];
  }
}

function areDisjoint(ways: readonly NextCharacters[]): boolean {
  const earlier: NextCharacters[number][] = [];
  for (const way of ways) {
    if (way.some((one) => earlier.some((other) => overlap(one, other)))) return false;
    earlier.push(...way);
  }
  return true;
}

const overlaps = new Map<string, boolean>();

function overlap(one: NextCharacters[number], other: NextCharacters[number]): boolean {
  if (one === END || other === END) return one === other;
  const both = `(?=${one.source})${other.source}`;
  const found =
    overlaps.get(both) ??
    new RegExp(both, 'u').test(one.literal ?? other.literal ?? everyCharacter());
  overlaps.set(both, found);
  return found;
}

let characters: string | undefined;

/** From the last to the first, so that no two surrogates make a pair. */
function everyCharacter(): string {
  return (characters ??= Array.from({ length: 0x110000 }, (_, at) =>
    String.fromCodePoint(0x10ffff - at),
  ).join(''));
}
