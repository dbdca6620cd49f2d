import { readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { XML } from '../support/app.js';
import { launch } from '../support/process.js';
import { scratch } from '../support/scratch.js';
import { block, install, nest, NEST_12, pack, run } from './packed.js';

const PAGE = 'docs/deploying.md';
const NOTICE = '<Notice order="7"><name>Müller</name></Notice>';
/** The page's commands, without the install of tools and the `nest build` that beforeAll has run. */
const recipe = (word) =>
  block(PAGE, 'sh', word).replace(/^(npm install --save-dev .*|npx nest build)\n/gm, '');
const toolsOf = (word) => /--save-dev (.*)/.exec(block(PAGE, 'sh', word))[1].split(' ');

const fixture = (name) => readFileSync(`test/install/deployed/${name}`, 'utf8');
const sh = (folder, script) => run(folder, 'sh', '-ec', script);

function filesOfApp(type, ...more) {
  const names = ['main.ts', 'app.module.ts', 'contracts/notice.xsd', 'contracts/common/types.xsd'];
  const forType = (code) =>
    type === 'module'
      ? code.replace('void bootstrap()', 'await bootstrap()')
      : code.replace('import.meta.dirname', '__dirname').replace(/(from '\..*)\.js'/g, "$1'");
  return {
    ...Object.fromEntries(
      [...names, ...more].map((name) => [`src/${name}`, forType(fixture(name))]),
    ),
    'src/contract.ts': forType(block(PAGE, 'ts', 'dirname')),
    'nest-cli.json': block(PAGE, 'json', 'assets'),
  };
}

/** Moves a build's folder away from the project and its node_modules, as to a server. */
function deploy(project, output) {
  const server = scratch({}, tmpdir());
  renameSync(join(project, output), join(server, output));
  return join(server, output);
}

/** A project of its own, as Nest's bundlers write to dist too. It shares the installed packages. */
function projectLike(installed, type, more = {}) {
  const shared = ['tsconfig.json', 'package.json'].map((name) => [
    name,
    readFileSync(join(installed, name)),
  ]);
  const folder = scratch(
    { ...filesOfApp(type), ...Object.fromEntries(shared), ...more },
    installed,
  );
  symlinkSync(join(installed, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return folder;
}

/** The working directory is never the app's. */
const startApp = (script, env = {}) => launch(script, env, scratch({}, tmpdir()));

async function servesTheWholeApp(script) {
  const api = await startApp(script);
  expect(await api.post('/notices', NOTICE, XML)).toMatchObject({ status: 201, text: NOTICE });
  // This bound is in the imported file.
  expect(await api.post('/notices', NOTICE.replace('7', '100'))).toMatchObject({
    status: 400,
    text: expect.stringContaining('maxInclusive'),
  });
  const name = 'Müller-Lüdenscheidt';
  const tooLong = { status: 400, text: expect.stringContaining('shorter than or equal to 10') };
  expect(await api.post('/notices', NOTICE.replace('Müller', name), XML)).toMatchObject(tooLong);
  expect(await api.postJson('/notices/drafts', { name })).toMatchObject(tooLong);
  for (const path of ['/docs', '/docs/swagger-ui-init.js', '/docs/swagger-ui.css'])
    expect([path, (await api.get(path)).status]).toEqual([path, 200]);
  expect(api.output).not.toContain('WARN');
}

async function needsLibxmlOnlyForXsd(server, file) {
  rmSync(join(server, 'node_modules/libxml2-wasm'), { recursive: true });
  await expect(startApp(join(server, file))).rejects.toThrow(
    /NoticesController\.receive: .*deploy node_modules\/libxml2-wasm beside the bundle/,
  );
  const api = await startApp(join(server, file), { NO_XSD: '1' });
  expect((await api.post('/notices', NOTICE, XML)).text).toBe(NOTICE);
}

// This project has the CLI of Nest 12 already, which saves installing it.
const NEST_12_CLI = resolve('node_modules/@nestjs/cli/bin/nest.js');

let commonJs;
let esModule;

beforeAll(async () => {
  const tarball = await pack();
  const both = ['libxml2-wasm', 'class-validator'];
  const nest11 = [...nest(11, 'swagger', 'testing', 'cli'), 'typescript@5', 'ts-loader@9'];
  const tools = ['jest@30', 'ts-jest@29', '@types/jest@30', '@codegenie/serverless-express@4'];
  const lambda = block(PAGE, 'typescript', 'binarySettings');
  const tsconfig = { types: ['jest', 'node'] };
  [commonJs, esModule] = await Promise.all([
    install(tarball, [...nest11, ...both, ...toolsOf('--format=cjs'), ...tools], 'commonjs', {
      ...filesOfApp('commonjs', 'notices.jest.ts'),
      'src/lambda.ts': lambda,
      'src/lambda-as-text.ts': lambda.replace(/binarySettings.*/, ''),
      'invoke.mjs': fixture('invoke.js'),
      'tsconfig.build.json': JSON.stringify({ extends: './tsconfig', exclude: ['**/*.jest.ts'] }),
      'jest.config.json': JSON.stringify({
        roots: ['src'],
        testRegex: 'jest\\.ts$',
        transform: { '\\.ts$': ['ts-jest', { tsconfig }] },
      }),
    }),
    install(
      tarball,
      [...NEST_12, ...both, ...toolsOf('--format=esm'), ...toolsOf('rspack')],
      'module',
      filesOfApp('module'),
    ),
  ]);
  await Promise.all([
    sh(commonJs, 'npx nest build'),
    run(esModule, process.execPath, NEST_12_CLI, 'build'),
  ]);
});

describe('nest build', () => {
  it('ships XSD files that a CommonJS app finds', () =>
    servesTheWholeApp(join(commonJs, 'dist/main.js')));

  it('ships XSD files that an ES module finds', () =>
    servesTheWholeApp(join(esModule, 'dist/main.js')));
});

describe('Rspack', () => {
  it('makes a bundle of an ES module', async () => {
    const folder = projectLike(esModule, 'module');
    // That CLI is outside the app, so it must be told where Rspack is.
    const cli = `NODE_PATH=node_modules node "${NEST_12_CLI}"`;
    await sh(folder, recipe('rspack').replace('npx nest', cli));
    await servesTheWholeApp(join(deploy(folder, 'dist'), 'main.js'));
  });
});

describe('esbuild', () => {
  /** Runs only a changed esbuild command. The bundle stays in the project, and uses its packages. */
  async function bundleWith(from, to) {
    const [command] = /npx esbuild[^]*?main\.cjs/.exec(recipe('--format=cjs'));
    await sh(commonJs, command.replace(from, to).replace('bundle/main', 'dist/changed'));
    return join(commonJs, 'dist/changed.cjs');
  }

  it('makes an ES module', async () => {
    await sh(esModule, recipe('--format=esm'));
    const server = deploy(esModule, 'bundle');
    await servesTheWholeApp(join(server, 'main.mjs'));
    await needsLibxmlOnlyForXsd(server, 'main.mjs');
  });

  it('makes a CommonJS bundle', async () => {
    await sh(commonJs, recipe('--format=cjs'));
    const server = deploy(commonJs, 'bundle');
    await servesTheWholeApp(join(server, 'main.cjs'));
    await needsLibxmlOnlyForXsd(server, 'main.cjs');
  });

  it('takes --minify, and libxml2-wasm as an external', async () => {
    await servesTheWholeApp(
      await bundleWith('--bundle', '--bundle --minify --external:libxml2-wasm'),
    );
  });

  it('renames the root element without --keep-names', async () => {
    const api = await startApp(await bundleWith('--keep-names', '--minify'));
    const { text } = await api.get('/notices/latin', XML);
    expect(text).toMatch(/<\w{1,3} order="7">/);
  });

  it('on TypeScript, gets an error that names the missing metadata', async () => {
    await expect(startApp(await bundleWith('dist/main.js', 'src/main.ts'))).rejects.toThrow(
      /nestjs-xml: Notice\.order: .*no decorator metadata/,
    );
  });

  it('on TypeScript, runs an app that states every type', async () => {
    const module = `
      import { Module } from '@nestjs/common';
      import { XmlModule } from 'nestjs-xml';
      @Module({ imports: [XmlModule.forRoot()], controllers: [NoticesController] })
      export class AppModule {}`;
    const folder = scratch(
      {
        'main.ts': fixture('main.ts'),
        'app.module.ts': block(PAGE, 'ts', 'class NoticesController') + module,
        'tsconfig.json': JSON.stringify({ compilerOptions: { experimentalDecorators: true } }),
      },
      commonJs,
    );
    const api = await startApp(await bundleWith('dist/main.js', join(folder, 'main.ts')));
    expect((await api.post('/notices', NOTICE)).json()).toEqual({ order: 7, name: 'Müller' });
    expect((await api.post('/notices', NOTICE, XML)).text).toContain(NOTICE);
  });
});

describe('Jest', () => {
  it('is told of the flag that libxml2-wasm needs', async () => {
    const failure = await sh(commonJs, 'npx jest').catch(String);
    expect(failure).toContain('Run Jest with NODE_OPTIONS=--experimental-vm-modules');
    expect(failure).not.toContain('npm install');
  });

  it('enforces an XSD with that flag', async () => {
    expect((await sh(commonJs, block(PAGE, 'sh', 'npx jest'))).stderr).toContain('1 passed');
  });
});

describe('serverless-express', () => {
  async function invoke(file, ...events) {
    writeFileSync(join(commonJs, 'events.json'), JSON.stringify(events));
    await run(commonJs, process.execPath, 'invoke.mjs', `./dist/${file}.js`);
    return JSON.parse(readFileSync(join(commonJs, 'results.json'), 'utf8')).map((result) => ({
      status: result.statusCode,
      bytes: Buffer.from(result.body, result.isBase64Encoded ? 'base64' : 'utf8'),
    }));
  }
  const latin = { method: 'GET', path: '/notices/latin', headers: XML };
  const post = (body, type = 'application/xml', isBase64Encoded = false) => ({
    method: 'POST',
    path: '/notices',
    headers: { 'content-type': type },
    body,
    isBase64Encoded,
  });

  it('keeps the bytes of an ISO-8859-1 reply only with binarySettings', async () => {
    const [kept] = await invoke('lambda', latin);
    expect(kept.bytes.toString('latin1')).toBe(
      `<?xml version="1.0" encoding="ISO-8859-1"?>${NOTICE}`,
    );
    const [garbled] = await invoke('lambda-as-text', latin);
    expect(String(garbled.bytes)).toContain('M\uFFFDller');
  });

  it('reads XML bodies, as text and as Base64, and enforces the XSD', async () => {
    const base64 = Buffer.from(NOTICE, 'latin1').toString('base64');
    const results = await invoke(
      'lambda',
      post(NOTICE),
      post(base64, 'application/xml; charset=iso-8859-1', true),
      post(NOTICE.replace('7', '100')),
    );
    expect(results.map(({ status, bytes }) => [status, JSON.parse(bytes)])).toEqual([
      [201, { order: 7, name: 'Müller' }],
      [201, { order: 7, name: 'Müller' }],
      [400, expect.objectContaining({ message: [expect.stringContaining('maxInclusive')] })],
    ]);
  });
});

describe('webpack', () => {
  const commands = block(PAGE, 'sh', '--webpack');

  it("runs with Nest's own settings", async () => {
    const folder = projectLike(commonJs, 'commonjs');
    await sh(folder, commands.split('\n')[0]);
    await servesTheWholeApp(join(folder, 'dist/main.js'));
  });

  it('makes a bundle with no externals', async () => {
    const folder = projectLike(commonJs, 'commonjs', {
      'webpack.config.js': block(PAGE, 'js', 'externals'),
    });
    await sh(folder, commands);
    const server = deploy(folder, 'dist');
    await servesTheWholeApp(join(server, 'main.js'));
    await needsLibxmlOnlyForXsd(server, 'main.js');
  });
});
