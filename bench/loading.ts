import { execFileSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { against, duration, median, table } from './measure.js';

const ROUNDS = 15;
const PEERS = ['reflect-metadata', '@nestjs/common', '@nestjs/core', '@nestjs/swagger'];
const ROOT = dirname(createRequire(import.meta.url).resolve('nestjs-xml/package.json'));

/** The milliseconds of processor time that a new process takes to load Nest and Swagger, and then the package. */
function loadOnce(load: 'await import' | 'require', folder: string): [number, number] {
  const script = `
    const cpu = () => (process.cpuUsage().user + process.cpuUsage().system) / 1000;
    const start = cpu();
    for (const name of ${JSON.stringify(PEERS)}) ${load}(name);
    const between = cpu();
    ${load}('nestjs-xml');
    const end = cpu();
    console.log(JSON.stringify([between - start, end - between]));`;
  const type = load === 'require' ? 'commonjs' : 'module';
  const output = execFileSync(process.execPath, [`--input-type=${type}`, '-e', script], {
    cwd: folder,
  });
  return JSON.parse(String(output)) as [number, number];
}

/** An app that has the built package and Nest 11, which is CommonJS. Linked, the package would find Nest 12. */
function nest11App(): string {
  const app = join(ROOT, 'test/nest11/build');
  for (const name of ['package.json', 'dist'])
    cpSync(join(ROOT, name), join(app, 'node_modules/nestjs-xml', name), { recursive: true });
  return app;
}

export function loading(): void {
  const app = nest11App();
  const cases = [
    ['ES modules, Nest 12', 'await import', ROOT],
    ['CommonJS, Nest 11', 'require', app],
  ] as const;
  const rows = cases.map(([name, load, folder]) => {
    const runs = Array.from({ length: ROUNDS }, () => loadOnce(load, folder));
    return [
      name,
      duration(median(runs.map(([peers]) => peers))),
      duration(median(runs.map(([, own]) => own))),
      against(median(runs.map(([peers, own]) => own / peers)), { atMost: 0.1 }),
    ];
  });
  rmSync(app, { recursive: true });
  table('Loading, in processor time', ['Build', 'Nest and Swagger', 'nestjs-xml', 'Ratio'], rows);
}
