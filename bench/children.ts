import { execFileSync, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { RouteName } from './worst-bodies.js';

const SCRIPT = fileURLToPath(new URL('./child.js', import.meta.url));

export interface Server {
  readonly url: string;
  rss(): Promise<number>;
  /** The seconds of processor time that it has used. */
  cpu(): Promise<number>;
  stop(): void;
}

export function runChild<T>(...args: string[]): T {
  return JSON.parse(String(execFileSync(process.execPath, ['--expose-gc', SCRIPT, ...args]))) as T;
}

export function startServer(adapter: string, kind: 'module' | 'plain'): Promise<Server> {
  return start(['serve', adapter, kind], process.execArgv);
}

/** A server with a small heap, whose `rss` is the peak since it was last asked. */
export function startRoute(route: RouteName): Promise<Server> {
  return start(['route', route], ['--max-old-space-size=256']);
}

async function start(args: string[], execArgv: string[]): Promise<Server> {
  const child = fork(SCRIPT, args, { execArgv, stdio: ['ignore', 'pipe', 'inherit', 'ipc'] });
  const [line] = (await once(child.stdout as Readable, 'data')) as [Buffer];
  const ask = async (what: 'rss' | 'cpu'): Promise<number> => {
    child.send(what);
    return ((await once(child, 'message')) as [number])[0];
  };
  return {
    url: JSON.parse(String(line)) as string,
    rss: () => ask('rss'),
    cpu: () => ask('cpu'),
    stop: () => void child.kill(),
  };
}
