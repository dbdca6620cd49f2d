import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { createXmlCodec } from 'nestjs-xml';
import { expect } from 'vitest';
import { XML } from '../support/app.js';
import { codeIn } from '../support/page-example.js';
import { launch } from '../support/process.js';
import { scratch } from '../support/scratch.js';

// What `npm run` exports would point the inner npm at this project.
export const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
    ),
  ),
  // For the manual's commands, which have no such flags.
  npm_config_yes: 'true',
  npm_config_audit: 'false',
  npm_config_prefer_offline: 'true',
  SCARF_ANALYTICS: 'false',
};
export const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, env, maxBuffer: 1e8 }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });

/**
 * Runs a line of the manual with no shell, so a line that needs one fails. This project stands for
 * the reader's clone.
 */
export function runPlain(cwd, line) {
  expect(line).toMatch(/^[\w @./:-]+$/);
  const [command, ...args] = line
    .split(' ')
    .map((word) => (word === '../nestjs-xml' ? resolve('.') : word));
  return run(cwd, command, ...args);
}

export const add = (folder, ...packages) =>
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);

export const nest = (major, ...names) =>
  ['common', 'core', 'platform-express', ...names].map((name) => `@nestjs/${name}@${major}`);
const COMMON = ['reflect-metadata', 'rxjs', 'class-transformer', '@types/node@26'];
export const NEST_12 = [...nest(12), '@nestjs/swagger@12', 'typescript@6'];
const XML_BODY =
  '<product xmlns="urn:shop" id="1"><by><name>007</name></by><tags><tag>a</tag></tags></product>';

export const block = (page, language, word) =>
  codeIn(page, language).find((code) => code.includes(word));

/** Packs this project, and returns the path of the tarball. */
export async function pack() {
  const folder = scratch({}, tmpdir());
  await run('.', 'npm', 'pack', '--pack-destination', folder);
  return join(folder, readdirSync(folder)[0]);
}

export async function install(source, packages, type, more = {}) {
  const compilerOptions = {
    module: type === 'module' ? 'nodenext' : 'commonjs',
    target: 'es2022',
    strict: true,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    skipLibCheck: true,
    types: ['node'],
    rootDir: 'src',
    outDir: 'dist',
  };
  const files = {
    'package.json': JSON.stringify({ private: true, type, scarfSettings: { enabled: false } }),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    ...Object.fromEntries(
      ['main.ts', 'app.module.ts'].map((name) => [
        `src/${name}`,
        readFileSync(`test/install/app/${name}`),
      ]),
    ),
    ...more,
  };
  const folder = scratch(files, tmpdir());
  await add(folder, ...(source ? [source] : []), ...COMMON, ...packages);
  return folder;
}

export async function doesTheMainJob(folder, platform) {
  const start = (more?) => launch('dist/main.js', { PLATFORM: platform, ...more }, folder);
  const api = await start();
  const value = { id: 1, maker: { name: '007' }, tags: ['a'] };
  expect((await api.post('/products/1', XML_BODY)).json()).toEqual(value);
  expect((await api.postJson('/products/1', value, XML)).text).toBe(XML_BODY);
  expect(await api.post('/products/1', '<product/>', XML)).toMatchObject({
    status: 400,
    text: expect.stringMatching(/^<error>/),
  });
  expect(await api.get('/locked')).toMatchObject({
    status: 403,
    text: expect.stringMatching(/^<error>/),
  });
  expect([(await api.get('/users')).text, (await api.get('/users', XML)).text]).toEqual([
    '[{"name":"Al"}]',
    '<items><user><name>Al</name></user></items>',
  ]);

  const { paths, components } = (await api.get('/docs-json')).json();
  const { requestBody, responses } = paths['/products/{id}'].post;
  const { schema } = responses[201].content['application/xml'];
  expect(Object.keys(requestBody.content)).toEqual(['application/json', 'application/xml']);
  expect(
    createXmlCodec(schema, { schemas: components.schemas, declaration: false }).write(value),
  ).toBe(XML_BODY);
  expect(
    (await api.post('/products/1', requestBody.content['application/xml'].example)).status,
  ).toBe(201);

  writeFileSync(join(folder, 'product.xsd'), (await api.get(schema.externalDocs.url)).text);
  const strict = start({ XSD: 'product.xsd' });
  if (!existsSync(join(folder, 'node_modules/libxml2-wasm')))
    return expect(strict).rejects.toThrow('npm install libxml2-wasm');
  expect(
    (await (await strict).post('/products/1', XML_BODY.replace(/<by>.*<\/by>/, ''))).status,
  ).toBe(400);
}
