import { readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { expect, it } from 'vitest';
import { blocksOf, expectReply, startExample } from '../support/page-example.js';
import { scratch } from '../support/scratch.js';
import { block, run, runPlain } from './packed.js';

const PAGE = 'docs/tutorial.md';

// Each version takes minutes, so Nest 11 runs only with NEST_MAJOR=11.
const major = process.env.NEST_MAJOR ?? '12';

/** Makes the changes that the page lists under "On Nest 11". */
function forNest11(code) {
  const [, nestNew] = /`(npx @nestjs\/cli@11 [^`]+)`/.exec(readFileSync(PAGE, 'utf8'));
  return code
    .replace(/^npx @nestjs\/cli@12 .*/, nestNew)
    .replace('@nestjs/swagger@12', '@nestjs/swagger@11')
    .replace(/(from '\..*)\.js'/g, "$1'");
}

/** Someone at a terminal, who does what each block says. */
class Reader {
  folder = scratch({}, tmpdir());
  lastOutput = '';
  private isWatching = false;
  private running;

  save(code) {
    const [, file] = /^\/\/ (\S+)\n/.exec(code);
    writeFileSync(join(this.folder, file), code);
    this.running?.stop();
    this.running = undefined;
  }

  async type(line) {
    if (line.startsWith('cd ')) {
      this.folder = join(this.folder, line.slice(3));
    } else if (line === 'npm run start:dev') {
      const { scripts } = JSON.parse(readFileSync(join(this.folder, 'package.json'), 'utf8'));
      expect(scripts['start:dev']).toBe('nest start --watch');
      this.isWatching = true;
    } else {
      const { stdout, stderr } = await runPlain(this.folder, line);
      this.lastOutput = stripVTControlCharacters(stdout + stderr);
    }
  }

  /** Builds and restarts in place of the watcher, so that no request meets a half-saved step. */
  async app() {
    expect(this.isWatching).toBe(true);
    if (!this.running) {
      await run(this.folder, 'npm', 'run', 'build');
      this.running = await startExample('dist/main.js', this.folder);
      expect(this.running.output()).not.toMatch(/WARN|ERROR/);
    }
    return this.running;
  }
}

async function expectSwaggerExample(app, xml) {
  expect((await app.get('/docs')).status).toBe(200);
  const { requestBody } = (await app.get('/docs-json')).json().paths['/products'].post;
  expect(requestBody.content['application/xml'].example.trim()).toBe(xml.trim());
  expect((await app.post('/products', xml)).status).toBe(201);
}

/** Goes on by docs/cli-plugin.md, with a class that only the plugin describes. */
async function testsWithThePlugin(reader) {
  const edit = (file, from, to) => {
    const path = join(reader.folder, file);
    writeFileSync(path, readFileSync(path, 'utf8').replace(from, to));
  };
  const page = 'docs/cli-plugin.md';
  writeFileSync(join(reader.folder, 'nest-cli.json'), block(page, 'json', 'plugins'));
  edit('src/create-product.dto.ts', /@ApiProperty\(.*\)/g, '');
  await expect(reader.type('npm run test:e2e')).rejects.toThrow('Under Vitest, import the app');

  edit('test/products.e2e-spec.ts', /import \{ AppModule.*/, block(page, 'typescript', 'dist'));
  for (const line of block(page, 'sh', 'test:e2e').trim().split('\n')) await reader.type(line);
  expect(reader.lastOutput).toMatch(/Tests +3 passed/);
}

it(`follows the tutorial on Nest ${major}, and gets the replies that it shows`, async () => {
  const reader = new Reader();
  const blocks = blocksOf(PAGE);
  const checked = [];
  while (blocks.length > 0) {
    const { language, code: shown } = blocks.shift();
    const code = major === '11' ? forNest11(shown) : shown;
    if (language === 'ts') {
      reader.save(code);
    } else if (code.startsWith('curl ')) {
      await expectReply((await reader.app()).url, code, blocks.shift());
      checked.push('reply');
    } else if (language === 'sh') {
      for (const line of code.trim().split('\n')) await reader.type(line);
    } else {
      await expectSwaggerExample(await reader.app(), code);
      checked.push('Swagger');
    }
  }
  expect(checked).toEqual([...Array(5).fill('reply'), 'Swagger']);
  expect(reader.lastOutput).toMatch(/Tests:? +3 passed/);

  if (major === '12') await testsWithThePlugin(reader);

  const core = join(reader.folder, 'node_modules/@nestjs/core/package.json');
  expect(JSON.parse(readFileSync(core, 'utf8')).version.split('.')[0]).toBe(major);
});
