import { runChild } from './children.js';
import { against, duration, median, megabytes, table } from './measure.js';
import { WORKLOADS, type Cost } from './scaling-run.js';

/** Each size runs in processes of its own, so that peak memory can be told apart. */
export function scaling(): void {
  const rows = Object.keys(WORKLOADS).map((name) => {
    const pairs = [1, 2, 3].map(() =>
      [1e6, 1e7].map((size) => runChild<Cost>('scaling', name, String(size))),
    );
    const both = (measure: keyof Cost): number[] =>
      [0, 1].map((at) => median(pairs.map((pair) => pair[at][measure])));
    const ratio = median(pairs.map(([small, large]) => large.ms / small.ms));
    return [
      name,
      ...both('ms').map(duration),
      against(ratio, { atMost: 12 }),
      ...both('bytes').map(megabytes),
    ];
  });
  table(
    'Ten times the data',
    ['Work', '1 MB', '10 MB', 'Ratio', 'Peak memory, 1 MB', 'Peak memory, 10 MB'],
    rows,
  );
}
