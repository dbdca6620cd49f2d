import 'reflect-metadata';
import { cpus, totalmem } from 'node:os';
import { drawChart } from './chart.js';
import { read, write } from './codec.js';
import { documents } from './documents.js';
import { http } from './http.js';
import { items } from './items.js';
import { loading } from './loading.js';
import { openapi } from './openapi.js';
import { resources } from './resources.js';
import { scaling } from './scaling.js';
import { startUp } from './start-up.js';
import { worst } from './worst.js';

const PARTS = new Map<string, () => void | Promise<void>>(
  Object.entries({
    write,
    read,
    documents,
    items,
    loading,
    openapi,
    'start-up': startUp,
    scaling,
    http,
    resources,
    worst,
  }),
);

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !PARTS.has(name));
if (unknown)
  throw new Error(`There is no part "${unknown}". Choose from ${[...PARTS.keys()].join(', ')}.`);

console.log(`Node ${process.version}, ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`);
for (const [name, part] of PARTS) if (asked.length === 0 || asked.includes(name)) await part();
drawChart();
