// A rate here is requests for each second of the server's processor time: user and system, on all
// its threads, so garbage collection counts and waiting for a core does not. It is what a saturated
// server would reach on one core of its own.
//
// Each contender has a process, so that none runs code that was tuned for another. They take short
// turns, so that a slow spell of the machine hits all alike, and every turn after the warm-up counts.
// Turns are counted in requests, so that a busy machine does not cut V8's warm-up short.
// One process can stay faster than its twin for life, so all is done with three fresh sets of
// processes. A cell is the median of their three ratios, followed by the lowest and the highest.
import assert from 'node:assert/strict';
import { createXmlCodec } from 'nestjs-xml';
import { startServer, type Server } from './children.js';
import { openLoad } from './load.js';
import { against, median, table } from './measure.js';
import { Product, products, WORDS } from './payloads.js';

const SETS = 3;
const WARM_UP_TURNS = 20;
const TURNS = 32;

const CONTENDERS = [
  ['plain', 'json'],
  ['module', 'xml'],
  ['module', 'json'],
  ['plain', 'xml'],
  ['plain', 'idle'],
] as const;
const [PLAIN, OURS, UNDECORATED, XML2JS, IDLE] = CONTENDERS.keys();

interface Workload {
  readonly name: string;
  /** The requests of one turn. */
  readonly turn: number;
  /** What is posted, and only to the first three contenders. */
  readonly body?: Product[];
}

const WORKLOADS: readonly Workload[] = [
  { name: '1', turn: 320 },
  { name: '100', turn: 64 },
  { name: '100-accented', turn: 64 },
  { name: '100', turn: 48, body: products(100) },
  { name: '100-accented', turn: 48, body: products(100, WORDS.accented) },
];

/** Each contender's requests, once it is seen that they all do the same work. */
async function requestsOf(
  servers: readonly Server[],
  { name, body }: Workload,
): Promise<Parameters<typeof openLoad>[]> {
  const requests = CONTENDERS.slice(0, body && XML2JS).map(
    ([, path], at): Parameters<typeof openLoad> => [
      `${servers[at].url}/${path}/${body ? 'last' : name}`,
      `application/${path === 'xml' ? 'xml' : 'json'}`,
      body &&
        (path === 'xml'
          ? createXmlCodec([Product]).encode(body)
          : Buffer.from(JSON.stringify(body))),
    ],
  );
  const texts = await Promise.all(
    requests.map(async ([url, type, sent]) => {
      const init: RequestInit = sent
        ? { method: 'POST', headers: { 'content-type': type }, body: String(sent) }
        : { headers: { accept: type } };
      return (await fetch(url, init)).text();
    }),
  );
  if (body) for (const text of texts) assert.deepEqual(JSON.parse(text), body.at(-1));
  else
    assert.deepEqual(
      [texts[OURS], texts[UNDECORATED], texts[IDLE]],
      [texts[XML2JS], texts[PLAIN], texts[PLAIN]],
    );
  return requests;
}

async function ratesOf(
  servers: readonly Server[],
  workload: Workload,
  turns: number,
): Promise<number[]> {
  const requests = await requestsOf(servers, workload);
  const loads = await Promise.all(requests.map((request) => openLoad(...request)));
  const cpuSeconds = (): Promise<number[]> => Promise.all(servers.map((server) => server.cpu()));
  // xml2js would otherwise take most of the run.
  const counts = loads.map(
    (_, at) => workload.turn / (at === XML2JS && workload.name !== '1' ? 4 : 1),
  );
  const before = await cpuSeconds();
  for (let turn = 0; turn < turns; turn++)
    for (const [at, load] of loads.entries()) await load.run(counts[at]);
  const after = await cpuSeconds();
  for (const load of loads) load.stop();
  return counts.map((count, at) => (count * turns) / (after[at] - before[at]));
}

/** The rates of one set of processes, by workload and contender. */
async function measureSet(adapter: string): Promise<number[][]> {
  const servers = await Promise.all(CONTENDERS.map(([kind]) => startServer(adapter, kind)));
  // All workloads come first, as a new one makes V8 compile again.
  for (const workload of WORKLOADS) await ratesOf(servers, workload, WARM_UP_TURNS);
  const rates: number[][] = [];
  for (const workload of WORKLOADS) rates.push(await ratesOf(servers, workload, TURNS));
  for (const server of servers) server.stop();
  return rates;
}

export async function http(): Promise<void> {
  const replies: string[][] = [];
  const bodies: string[][] = [];
  for (const adapter of ['Express', 'Fastify']) {
    const sets: number[][][] = [];
    while (sets.length < SETS) sets.push(await measureSet(adapter));
    for (const [at, { name, body }] of WORKLOADS.entries()) {
      const ratio = (a: number, b: number, atLeast?: number): string => {
        const all = sets.map((rates) => rates[at][a] / rates[at][b]);
        const range = [Math.min(...all), Math.max(...all)].map((each) => each.toFixed(2));
        return `${against(median(all), { atLeast })} [${range.join(', ')}]`;
      };
      const row = [
        `${adapter}, ${name}`,
        median(sets.map((rates) => rates[at][OURS])).toFixed(0),
        ratio(OURS, PLAIN, body ? 0.8 : adapter === 'Fastify' ? undefined : 0.9),
        ratio(UNDECORATED, PLAIN, 0.95),
      ];
      if (body) bodies.push(row);
      else
        replies.push([
          ...row,
          ratio(OURS, XML2JS, name === '1' ? undefined : 2),
          ratio(IDLE, PLAIN),
        ]);
    }
  }
  const head = [
    'Adapter, products',
    'XML requests a second',
    'Compared with JSON in plain Nest',
    'Other routes, compared with an app without XmlModule',
  ];
  table(
    'Replies a second of processor time',
    [
      ...head,
      'Compared with an xml2js interceptor',
      'JSON with an interceptor that does nothing, compared with none',
    ],
    replies,
  );
  table('Bodies a second of processor time', head, bodies);
}
