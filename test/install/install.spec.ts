import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { FIRST_USE_STEPS, firstUseScript, ON_DEMAND } from '../support/first-use.js';
import { scratch } from '../support/scratch.js';
import { bundledAppScript } from './bundled-app.js';
import {
  add,
  block,
  doesTheMainJob,
  install,
  nest,
  NEST_12,
  pack,
  run,
  runPlain,
} from './packed.js';

const lowestSwagger = /\d+\.\d+\.\d+/.exec(
  JSON.parse(readFileSync('package.json', 'utf8')).peerDependencies['@nestjs/swagger'],
)[0];

let tarball;
beforeAll(async () => {
  tarball = await pack();
});

describe('the tarball', () => {
  it('holds only what users need, and is clean by publint and attw', async () => {
    const files = (await run('.', 'tar', '-tzf', tarball)).stdout.trim().split('\n');
    const isBuilt = (file) =>
      /^package\/dist\/(esm|cjs)\/.*(\.js|\.d\.ts|package\.json)$/.test(file);
    expect(files.filter((file) => !isBuilt(file)).sort()).toEqual([
      'package/LICENSE',
      'package/README.md',
      'package/package.json',
    ]);
    expect((await run('.', 'npx', 'publint', 'run', tarball, '--strict')).stdout).toContain(
      'All good',
    );
    expect((await run('.', 'npx', 'attw', tarball)).stdout).toContain('No problems found');
  });

  it('runs in a Nest 12 ESM app built with SWC, on both adapters', async () => {
    const packages = [
      ...NEST_12,
      '@nestjs/platform-fastify@12',
      'libxml2-wasm',
      '@nestjs/cli@12',
      '@swc/cli',
      '@swc/core',
    ];
    const folder = await install(tarball, packages, 'module', {
      'nest-cli.json': JSON.stringify({ compilerOptions: { builder: 'swc' } }),
    });
    await run(folder, 'npx', 'nest', 'build');
    for (const platform of ['express', 'fastify']) await doesTheMainJob(folder, platform);
  });

  it(`runs in a Nest 11 CommonJS app with @nestjs/swagger ${lowestSwagger}, on both adapters and under Jest`, async () => {
    const packages = [
      ...nest(11, 'testing'),
      'libxml2-wasm',
      `@nestjs/swagger@${lowestSwagger}`,
      'typescript@5',
      'jest@30',
      'ts-jest@29',
      '@types/jest@30',
    ];
    const jest = {
      testRegex: 'jest\\.ts$',
      transform: { '\\.ts$': ['ts-jest', { tsconfig: { types: ['jest', 'node'] } }] },
    };
    const folder = await install(tarball, packages, 'commonjs', {
      'jest.config.json': JSON.stringify(jest),
    });
    // Later ones need a newer @fastify/static than this @nestjs/swagger allows.
    await add(folder, '@nestjs/platform-fastify@11.1.20');
    await run(folder, 'npx', 'tsc');
    for (const platform of ['express', 'fastify']) await doesTheMainJob(folder, platform);
    writeFileSync(join(folder, 'src/app.jest.ts'), readFileSync('test/install/app/app.jest.ts'));
    expect((await run(folder, 'npx', 'jest')).stderr).toContain('1 passed');
  });
});

describe.each([
  ['esm', 12],
  ['cjs', 11],
] as const)('the %s build in a bundle, with Nest %i', (format, major) => {
  const extension = format === 'esm' ? 'mjs' : 'cjs';
  let folder;

  beforeAll(async () => {
    // The app runs on Fastify, as Express needs the iconv-lite that is deleted below.
    const packages = [
      ...nest(major, 'swagger', 'platform-fastify'),
      'webpack@5',
      'webpack-cli@6',
      'esbuild',
    ];
    folder = await install(tarball, packages, 'commonjs', {
      [`steps.${extension}`]: firstUseScript(format, '[...(globalThis.loaded ?? [])]'),
      [`app.${extension}`]: bundledAppScript(format),
      'webpack.config.cjs': `module.exports = ['steps', 'app'].map((name) => ({
        entry: './' + name + '.${extension}',
        target: 'node',
        mode: 'production',
        optimization: { minimize: name === 'app' },
        externals: [/^(@nestjs\\/|rxjs$|libxml2-wasm)/],
        output: { path: __dirname, filename: 'webpack-' + name + '.cjs', library: { type: 'commonjs2' } },
      }));`,
    });
    // A bundle has no list of loaded files, so each of these tells when it runs.
    for (const [name, file] of Object.entries(ON_DEMAND)) {
      const path = join(folder, 'node_modules', name === 'xsd' ? 'nestjs-xml' : '', file);
      appendFileSync(path, `\n;(globalThis.loaded ??= []).push('${name}');`);
    }
    await run(folder, 'npx', 'webpack');
    const externals = ['@nestjs/*', 'rxjs', 'libxml2-wasm'].map((name) => `--external:${name}`);
    for (const [name, ...flags] of [['steps'], ['app', '--minify']]) {
      const options = ['--bundle', '--platform=node', `--outfile=esbuild-${name}.cjs`, ...flags];
      await run(folder, 'npx', 'esbuild', `${name}.${extension}`, ...options, ...externals);
    }
    for (const name of ['nestjs-xml', 'xml2js', 'iconv-lite', 'xmlchars', 'entities'])
      rmSync(join(folder, 'node_modules', name), { recursive: true });
  });

  it.each(['webpack', 'esbuild'])(
    'loads each part on first use from the file of %s',
    async (bundler) => {
      const { stdout } = await run(folder, process.execPath, `${bundler}-steps.cjs`);
      expect(JSON.parse(stdout)).toEqual(FIRST_USE_STEPS);
    },
  );

  it.each(['webpack', 'esbuild'])(
    'documents and sends XML when %s minifies it',
    async (bundler) => {
      const { stdout } = await run(folder, process.execPath, `${bundler}-app.cjs`);
      expect(JSON.parse(stdout)).toEqual({
        logs: [],
        types: ['application/json', 'application/xml'],
        body: '<book id="7"/>',
      });
    },
  );
});

describe.each([11, 12])('a Nest %i app', (major) => {
  it("takes the README's install lines", async () => {
    const typescript = major === 11 ? 'typescript@5' : 'typescript@7';
    const folder = await install(undefined, [...nest(major), typescript], 'module');
    const lines = block('README.md', 'sh', 'npm install').replace('swagger@12', `swagger@${major}`);
    for (const line of lines.trim().split('\n')) await runPlain(folder, line);
    expect(readFileSync(join(folder, 'package.json'), 'utf8')).toMatch(/"file:nestjs-xml-[^/]+"/);
    const swagger = readFileSync(join(folder, 'node_modules/@nestjs/swagger/package.json'), 'utf8');
    expect(parseInt(JSON.parse(swagger).version)).toBe(major);
    await run(folder, 'npx', 'tsc');
    await doesTheMainJob(folder, 'express');
  });
});

it("warns under Jest without the Swagger CLI plugin, and has its types with the manual's set-up", async () => {
  const packages = [
    ...nest(11, 'testing', 'swagger'),
    'typescript@5',
    'jest@30',
    'ts-jest@29',
    '@types/jest@30',
  ];
  const folder = await install(tarball, packages, 'commonjs', {
    'nest-cli.json': JSON.stringify({ compilerOptions: { plugins: ['@nestjs/swagger'] } }),
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        module: 'commonjs',
        target: 'es2022',
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
        skipLibCheck: true,
      },
    }),
    'swagger-plugin.cjs': block('docs/cli-plugin.md', 'js', 'factory'),
    'with.json': block('docs/cli-plugin.md', 'json', 'astTransformers'),
    'without.json': JSON.stringify({ transform: { '\\.ts$': 'ts-jest' } }),
    'src/book.dto.ts': readFileSync('test/install/app/book.dto.ts'),
    'src/books.controller.ts': readFileSync('test/install/app/books.controller.ts'),
    'src/books.spec.ts': readFileSync('test/install/app/books.jest.ts'),
  });
  const under = async (config) => {
    const { stderr } = await run(folder, 'npx', 'jest', '--config', config);
    return {
      xml: readFileSync(join(folder, 'seen.xml'), 'utf8'),
      warnings: stderr.match(/XmlModule: .*/g) ?? [],
    };
  };
  const xml = '<items><book id="1"><title>Emma</title></book></items>';
  expect(await under('without.json')).toEqual({
    xml: expect.not.stringContaining(xml),
    warnings: [expect.stringContaining('astTransformers')],
  });
  expect(await under('with.json')).toEqual({ xml, warnings: [] });
});

it('installs from a git URL the same files as from the tarball, and runs with no optional peer', async () => {
  const tracked = (
    await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
  ).stdout
    .split('\0')
    .filter((file) => file && existsSync(file));
  const repository = scratch(
    Object.fromEntries(tracked.map((file) => [file, readFileSync(file)])),
    tmpdir(),
  );
  await run(repository, 'git', 'init', '--quiet');
  await run(repository, 'git', 'add', '.');
  await run(
    repository,
    'git',
    '-c',
    'user.name=test',
    '-c',
    'user.email=test@example.com',
    'commit',
    '--quiet',
    '--message',
    'Copy',
  );

  const folder = await install(`git+${pathToFileURL(repository)}`, NEST_12, 'module');
  await run(folder, 'tar', '-xzf', tarball);
  expect(
    (await run(folder, 'diff', '-r', '-x', 'node_modules', 'package', 'node_modules/nestjs-xml'))
      .stdout,
  ).toBe('');
  expect(
    ['libxml2-wasm', 'fastify'].filter((name) => existsSync(join(folder, 'node_modules', name))),
  ).toEqual([]);
  await run(
    folder,
    'npx',
    'nestjs-xml',
    'import',
    resolve('test/xsd/schemas/library.xsd'),
    '--out',
    'src/library.ts',
  );
  await run(folder, 'npx', 'tsc');
  await doesTheMainJob(folder, 'express');
});
