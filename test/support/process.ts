import { spawn } from 'node:child_process';
import { client } from './app.js';
import { afterFile } from './cleanup.js';

/** Runs an app on a free port, and waits until it has printed its URL. */
export function launch(script: string, env = {}, cwd?: string) {
  const child = spawn(process.execPath, [script], {
    cwd,
    env: { ...process.env, PORT: '0', ...env },
  });
  afterFile(() => child.kill());
  return new Promise<ReturnType<typeof client> & { output: string }>((resolve, reject) => {
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        const url = /http:\/\/127\.0\.0\.1:\d+/.exec((output += chunk))?.[0];
        if (url) resolve({ ...client(url), output });
      });
    }
    child.on('close', () => reject(new Error(output)));
  });
}
