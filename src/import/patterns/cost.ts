// Estimates which patterns the generated `inOnePass` is slow for. It caches each set of states
// that it meets. Once the cache is full, each character costs time for every state in the set.
import { mayBacktrack } from './backtracking.js';
import type { PatternTree } from './tree.js';

/** The size of `inOnePass`'s cache for one pattern, in states. */
export const ROOM: number = 50_000;
/** What each set takes of the cache, in addition to its states. */
export const SET_SIZE: number = 10;
/** A set of up to this many states is cheap, even if it is worked out for each character. */
const FEW_STATES = 16;
/** The Latin letters, and a character of each kind beyond them. */
const SAMPLES = `${String.fromCodePoint(...Array(0x250).keys())}\u0301αЖ٣中€\u2028😀`;

interface State {
  readonly id: number;
  readonly takes?: string;
  readonly next: State[];
}

export function isCostly(tree: PatternTree): boolean {
  if (!mayBacktrack(tree)) return false;
  if (statesIn(tree) > ROOM) return true;
  const { start, sources } = automatonOf(tree);
  const kinds = kindsOfCharacter(sources);
  const sets = new Map<string, State[]>([['', reach([start])]]);
  let [size, widest] = [0, 0];
  for (const set of sets.values()) {
    size += set.length + SET_SIZE;
    if (size > ROOM) return true;
    widest = Math.max(widest, set.length);
    for (const kind of kinds) {
      const after = reach(set.flatMap(({ takes = '', next }) => (kind.has(takes) ? next : [])));
      sets.set(after.map(({ id }) => id).join(), after);
    }
  }
  return widest > FEW_STATES && size * countsIn(tree) > ROOM;
}

/** Each required repetition has states of its own. */
function statesIn(tree: PatternTree): number {
  if (tree.kind === 'one') return 1;
  if (tree.kind === 'repeat') return (tree.min + 1) * statesIn(tree.part);
  return tree.parts.reduce((sum, part) => sum + statesIn(part), 1);
}

/** Optional repetitions are counted, and a set is cached again for each count. */
function countsIn(tree: PatternTree): number {
  if (tree.kind === 'one') return 1;
  if (tree.kind !== 'repeat') return tree.parts.reduce((all, part) => all * countsIn(part), 1);
  return (tree.max === Infinity ? 1 : Math.max(tree.max - tree.min, 1)) * countsIn(tree.part);
}

/**
 * The states of `inOnePass`, without its counts. They are built again here because `inOnePass`
 * exists only as source text for the generated file.
 */
function automatonOf(tree: PatternTree): { start: State; sources: string[] } {
  const sources = new Set<string>();
  let count = 0;
  const state = (next: State[], takes?: string): State => ({ id: count++, takes, next });
  const build = (part: PatternTree, next: State): State => {
    switch (part.kind) {
      case 'one':
        sources.add(part.source);
        return state([next], part.source);
      case 'choice':
        return state(part.parts.map((each) => build(each, next)));
      case 'sequence':
        return part.parts.reduceRight((rest, each) => build(each, rest), next);
      case 'repeat': {
        const optional = part.max - part.min;
        let first = state([next]);
        if (optional > 0) first.next.push(build(part.part, optional > 1 ? first : next));
        for (let turn = 0; turn < part.min; turn++) first = build(part.part, first);
        return first;
      }
    }
  };
  const start = build(tree, state([]));
  return { start, sources: [...sources] };
}

/** For each kind of character that the pattern tells apart, the classes that it is in. */
function kindsOfCharacter(sources: readonly string[]): Set<string>[] {
  const tests = sources.map((source) => new RegExp(source, 'u'));
  const kinds = new Map<string, Set<string>>();
  for (const character of new Set(SAMPLES + sources.join(''))) {
    const kind = sources.filter((_, at) => tests[at].test(character));
    kinds.set(kind.join('\n'), new Set(kind));
  }
  return [...kinds.values()];
}

/**
 * The states that consume a character, among these and all that they lead to without consuming
 * one.
 */
function reach(states: readonly State[]): State[] {
  const reached = new Set(states);
  for (const { takes, next } of reached) if (!takes) next.forEach((each) => reached.add(each));
  return [...reached].filter(({ takes }) => takes).sort((one, other) => one.id - other.id);
}
