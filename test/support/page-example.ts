// Runs what a page of the manual shows: its app, and its curl commands.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { expect, vi } from 'vitest';
import { client } from './app.js';
import { afterFile } from './cleanup.js';

export const blocksOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^```(\w+)\n([^]*?)^```/gm)].map(
    ([, language, code]) => ({ language, code }),
  );

export const codeIn = (page, language) =>
  blocksOf(page).flatMap((block) => (block.language === language ? [block.code] : []));

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** Unlike `launch`, this starts an app that does not print its URL, as that of `nest new` does not. */
export async function startExample(script, cwd?) {
  const port = await freePort();
  const child = spawn(process.execPath, [script], {
    cwd,
    env: { ...process.env, PORT: String(port) },
  });
  afterFile(() => child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));

  const api = client(`http://127.0.0.1:${port}`);
  const patience = { timeout: 50_000, interval: 100 };
  await vi.waitUntil(
    () => child.exitCode !== null || output.includes('successfully started'),
    patience,
  );
  expect(child.exitCode, output).toBeNull();
  await vi.waitFor(() => api.get('/'), patience);
  return { ...api, output: () => output, stop: () => child.kill() };
}

/** XML must match to the letter. Prettier adds spaces to a page's JSON, so those are left out. */
export async function expectReply(url, curl, { language, code }) {
  expect(curl).toMatch(/^curl http:\/\/localhost:3000\//);
  const { stdout } = await promisify(execFile)(
    'sh',
    ['-c', curl.replace('http://localhost:3000', url)],
    { env: { ...process.env, no_proxy: '127.0.0.1' } },
  );
  const shown = language === 'json' ? JSON.stringify(JSON.parse(code)) : code.trim();
  expect(stdout.trim(), curl).toBe(shown);
}
