import assert from 'node:assert/strict';
import { startRoute } from './children.js';
import { against, duration, megabytes, table } from './measure.js';
import { GROUPS, SIZE, type Group } from './worst-bodies.js';
import { writeClasses } from './worst-classes.js';

const TARGET = { atMost: 5 };
/** A request that takes longer is not sent a second time. */
const SLOW_MS = 1000;

interface Cost {
  readonly ms: number;
  readonly bytes: number;
}

/**
 * Each body gets a new server, as a process keeps the memory that it once needed. The memory is how
 * far the first request raises the RSS at its peak, and the time is that of the quicker of two.
 */
async function costOf(group: Group, body: string | Buffer, status: number): Promise<Cost> {
  const server = await startRoute(group.route);
  const send = async (sent: string | Buffer, expected: number): Promise<number> => {
    const headers = {
      'content-type': `application/${group.format}`,
      ...(typeof sent !== 'string' && { 'content-encoding': 'gzip' }),
    };
    const bytes = new Uint8Array(Buffer.from(sent));
    const start = performance.now();
    const reply = await fetch(server.url, { method: 'POST', headers, body: bytes });
    const text = await reply.text();
    assert.equal(reply.status, expected, `${group.route}: ${text.slice(0, 300)}`);
    return performance.now() - start;
  };
  try {
    await send(group.ordinary(SIZE / 100), 201);
    // The first answer is the peak of starting up.
    await server.rss();
    const before = await server.rss();
    let ms = await send(body, status);
    const bytes = (await server.rss()) - before;
    if (ms < SLOW_MS) ms = Math.min(ms, await send(body, status));
    return { ms, bytes };
  } finally {
    server.stop();
  }
}

export async function worst(): Promise<void> {
  await writeClasses();
  const rows: string[][] = [];
  for (const group of GROUPS) {
    const route = `${group.route}, ${group.format.toUpperCase()}`;
    const usual = await costOf(group, group.ordinary(SIZE), 201);
    rows.push([route, 'ordinary', '201', duration(usual.ms), megabytes(usual.bytes)]);
    for (const [name, [status, make]] of Object.entries(group.worst)) {
      const { ms, bytes } = await costOf(group, make(), status);
      const ratios = [ms / usual.ms, bytes / usual.bytes].map((ratio) => against(ratio, TARGET));
      rows.push([route, name, String(status), ...ratios]);
    }
  }
  table(
    'The worst bodies of 1 MB, as multiples of an ordinary one, with a heap of 256 MB',
    ['Route', 'Body', 'Status', 'Time', 'Memory'],
    rows,
  );
}
