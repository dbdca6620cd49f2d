import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { buildPackage } from '../support/builds.js';
import { compile } from '../support/compiler.js';
import { blocksOf, expectReply, startExample } from '../support/page-example.js';
import { scratch } from '../support/scratch.js';

buildPackage();

it("runs the README's example, and gets the replies that it shows", async () => {
  const blocks = blocksOf('README.md');
  const folder = scratch({ 'main.ts': blocks.find(({ language }) => language === 'ts').code });
  compile([join(folder, 'main.ts')]);
  const app = await startExample(join(folder, 'main.js'));

  const formats = [];
  for (const [index, { code }] of blocks.entries()) {
    if (!code.startsWith('curl ')) continue;
    await expectReply(app.url, code, blocks[index + 1]);
    formats.push(blocks[index + 1].language);
  }
  expect(formats).toEqual(['xml', 'json']);
  expect((await app.get('/docs')).status).toBe(200);
  expect(app.output()).not.toMatch(/WARN|ERROR/);
});

it.each(['README.md', 'docs/tutorial.md'])("%s installs this version's tarball", (page) => {
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(readFileSync(page, 'utf8')).toContain(`npm install ./${name}-${version}.tgz `);
});

it("deploys this version's tarball", () => {
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(readFileSync('docs/deploying.md', 'utf8')).toContain(`\`${name}-${version}.tgz\``);
});
