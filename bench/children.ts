import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';

const SCRIPT = fileURLToPath(new URL('./child.js', import.meta.url));

export interface Server {
  readonly url: string;
  rss(): Promise<number>;
  stop(): void;
}

export function runChild<T>(...args: string[]): T {
  return JSON.parse(String(execFileSync(process.execPath, ['--expose-gc', SCRIPT, ...args]))) as T;
}

export async function startServer(adapter: string, kind: 'module' | 'plain'): Promise<Server> {
  const child = fork(SCRIPT, ['serve', adapter, kind], {
    stdio: ['ignore', 'pipe', 'inherit', 'ipc'],
  });
  const [line] = (await once(child.stdout as Readable, 'data')) as [Buffer];
  return {
    url: JSON.parse(String(line)) as string,
    rss: async () => (child.send('rss'), ((await once(child, 'message')) as [number])[0]),
    stop: () => void child.kill(),
  };
}
