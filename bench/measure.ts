const ROUNDS = 31;
const ROUND_MS = 30;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median milliseconds of one call of each function. They take turns, so that noise hits all alike. */
export function race(contenders: readonly (() => unknown)[], rounds: number = ROUNDS): number[] {
  const timeOf = (run: () => unknown, calls: number): number => {
    const start = performance.now();
    for (let call = 0; call < calls; call++) run();
    return (performance.now() - start) / calls;
  };
  const callCounts = contenders.map((run) => {
    let calls = 0;
    for (const start = performance.now(); performance.now() - start < ROUND_MS * 5; calls++) run();
    return Math.ceil(calls / 5);
  });
  const times = Array.from({ length: rounds }, () =>
    contenders.map((run, at) => timeOf(run, callCounts[at])),
  );
  return contenders.map((_, at) => median(times.map((round) => round[at])));
}

interface Target {
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** A ratio, with its target and the verdict if it has one. */
export function against(value: number, { atLeast, atMost }: Target = {}): string {
  const text = value.toFixed(value < 20 ? 2 : 0);
  if (atLeast !== undefined) return withVerdict(text, `at least ${atLeast}`, value >= atLeast);
  return atMost === undefined ? text : withVerdict(text, `at most ${atMost}`, value <= atMost);
}

export function withVerdict(text: string, target: string, isMet: boolean): string {
  return `${text} (${target}: ${isMet ? 'met' : 'MISSED'})`;
}

export function duration(ms: number): string {
  return ms < 1 ? `${(ms * 1000).toPrecision(3)} µs` : `${ms.toFixed(ms < 100 ? 1 : 0)} ms`;
}

export function table(
  title: string,
  head: readonly string[],
  rows: readonly (readonly string[])[],
): void {
  const lines = [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  console.log(`\n## ${title}\n\n${lines.join('\n')}`);
}

export async function settledMemory(): Promise<NodeJS.MemoryUsage> {
  for (let pass = 0; pass < 3; pass++) {
    globalThis.gc?.();
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  return process.memoryUsage();
}

export function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}
