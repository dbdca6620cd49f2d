import { once } from 'node:events';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';

/** Each call of the result gives the highest RSS since the one before. A thread sees it even while this one is busy. */
export async function watchRss(): Promise<() => Promise<number>> {
  const worker = new Worker(new URL(import.meta.url));
  const peak = async (): Promise<number> => {
    worker.postMessage('peak');
    return ((await once(worker, 'message')) as [number])[0];
  };
  await peak();
  return peak;
}

if (!isMainThread) {
  let peak = 0;
  const sample = (): number => (peak = Math.max(peak, process.memoryUsage.rss()));
  setInterval(sample, 4);
  parentPort?.on('message', () => {
    parentPort?.postMessage(sample());
    peak = 0;
  });
}
