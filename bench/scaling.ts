import { runChild } from './children.js';
import { against, duration, median, megabytes, table } from './measure.js';
import { WORKLOADS, type Cost } from './scaling-run.js';

/** Each size runs in processes of its own, so that peak memory can be told apart. */
export function scaling(): void {
  const costOf = (name: string, size: number): Cost => {
    const runs = [1, 2, 3].map(() => runChild<Cost>('scaling', name, String(size)));
    return { ms: median(runs.map(({ ms }) => ms)), bytes: median(runs.map(({ bytes }) => bytes)) };
  };
  const rows = Object.keys(WORKLOADS).map((name) => {
    const [small, large] = [costOf(name, 1e6), costOf(name, 1e7)];
    return [
      name,
      duration(small.ms),
      duration(large.ms),
      against(large.ms / small.ms, { atMost: 12 }),
      megabytes(small.bytes),
      megabytes(large.bytes),
    ];
  });
  table(
    'Ten times the data',
    ['Work', '1 MB', '10 MB', 'Ratio', 'Peak memory, 1 MB', 'Peak memory, 10 MB'],
    rows,
  );
}
