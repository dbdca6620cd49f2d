import type { Node } from '../../shape/nodes.js';
import { childrenOf, isGroup, type Row } from './row.js';

/** A level is open at first if the outline then has no more rows than this. */
const MOST_ROWS = 80;

interface Found {
  readonly row: Row;
  /** The contents of the elements around it. */
  readonly around: readonly (Node | undefined)[];
}

/** The elements that are open before any click: the roots, and as many whole levels as fit. */
export function firstOpen(rows: readonly Row[]): Set<Row> {
  const open = new Set<Row>();
  let level = withoutGroups(rows, []);
  for (let count = 0; ;) {
    const parents = level.filter(({ row, around }) => !around.includes(row.content));
    level = parents.flatMap(({ row, around }) =>
      withoutGroups(childrenOf(row), [...around, row.content]),
    );
    count += level.length;
    if (level.length === 0 || (count > MOST_ROWS && open.size > 0)) return open;
    for (const { row } of parents) open.add(row);
  }
}

function withoutGroups(rows: readonly Row[], around: Found['around']): Found[] {
  return rows.flatMap((row) =>
    isGroup(row) ? withoutGroups(childrenOf(row), around) : { row, around },
  );
}
