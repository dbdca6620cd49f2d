// Builds dist/esm and dist/cjs. tsc compiles, and Rolldown joins its output into a few files,
// because Node takes longer to find and open hundreds of modules than to run them.
//
//   index.js, testing/index.js   the two entries
//   codec.js                     src/common, src/shape and src/codec
//   xsd.js                       src/xsd, which on-demand.js loads when it is first needed
//   other files                  what the two entries share, and helpers of Rolldown
//   cli/main.js                  the command, with its own copy of what it uses
//
// `codec.xsd()` is synchronous, and only `require` loads a file synchronously in Node, Jest and
// bundlers alike. So both builds use the CommonJS xsd.js, and with it the CommonJS codec.js, of
// which there must be one copy. Neither file imports Nest, whose version 12 is ES modules only.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, resolve, sep } from 'node:path';
import { build } from 'rolldown';

const COMPILED = resolve('build/compiled');

/** Leaves the JavaScript in COMPILED, and the library's type declarations in both builds. */
function compile() {
  const manifest = createRequire(import.meta.url).resolve('@typescript/native/package.json');
  const tsc = resolve(manifest, '../bin/tsc');
  const args = [tsc, '--outDir', COMPILED, '--declarationDir', 'dist/esm'];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exit(1);
  for (const folder of ['cli', 'import']) rmSync(`dist/esm/${folder}`, { recursive: true });
  cpSync('dist/esm', 'dist/cjs', { recursive: true });
}

/** Joins our own modules, with their names, and leaves packages as imports. */
async function bundle(format, options, output = {}) {
  const result = await build({
    cwd: COMPILED,
    platform: 'node',
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    ...options,
    output: {
      format,
      dir: resolve('dist', format),
      chunkFileNames: '[name].js',
      keepNames: true,
      minify: false,
      minifyInternalExports: false,
      ...output,
    },
  });
  return new Map(result.output.map((file) => [file.fileName, file]));
}

/** As a string, the plugin is safe from whatever bundles or instruments the app. */
function inlinePluginText() {
  const text = execFileSync(process.execPath, ['scripts/plugin-text.js'], { encoding: 'utf8' });
  writeFileSync(
    resolve(COMPILED, 'page/plugin-text.js'),
    `export function pluginText() { return ${JSON.stringify(text)}; }\n`,
  );
}

function bundleLibrary(format) {
  const onDemand = {
    name: 'on-demand',
    resolveId: (id) =>
      /\/load-(entities|xml2js|xsd-code)\.js$/.test(id)
        ? { id: resolve(COMPILED, 'on-demand.js'), external: 'relative' }
        : null,
  };
  const input = {
    index: './index.js',
    'testing/index': './testing/index.js',
    xsd: './xsd/index.js',
  };
  const isCodec = (id) =>
    ['common', 'shape', 'codec'].some((name) => id.startsWith(resolve(COMPILED, name) + sep));
  return bundle(
    format,
    { input, plugins: [onDemand] },
    {
      strict: format === 'cjs',
      esModule: true,
      codeSplitting: { groups: [{ name: 'codec', test: isCodec }] },
    },
  );
}

/**
 * A direct import would have Node scan the CommonJS file for its exports, which takes longer than
 * all the rest. The variables have a prefix, or an app's bundler would rename the classes themselves.
 */
function reexportCodec(names) {
  return [
    "import { loadCodec } from '../cjs/on-demand.js';",
    `const { ${names.map((name) => `${name}: _${name}`).join(', ')} } = loadCodec();`,
    `export { ${names.map((name) => `_${name} as ${name}`).join(', ')} };\n`,
  ].join('\n');
}

for (const folder of ['dist', COMPILED]) rmSync(folder, { recursive: true, force: true });
compile();
inlinePluginText();

await bundleLibrary('cjs');
cpSync('scripts/on-demand.cjs', 'dist/cjs/on-demand.js');
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');

const esm = await bundleLibrary('esm');
assert.deepEqual(
  esm
    .get('xsd.js')
    .imports.filter((file) => esm.has(file))
    .sort(),
  ['codec.js', 'rolldown-runtime.js'],
  'src/xsd may share only the modules of codec.js with the rest. Reach it through loadXsdCode.',
);
rmSync('dist/esm/xsd.js');
writeFileSync(
  'dist/esm/on-demand.js',
  "export { loadEntities, loadXml2js, loadXsdCode } from '../cjs/on-demand.js';\n",
);
writeFileSync('dist/esm/codec.js', reexportCodec(esm.get('codec.js').exports));

await bundle('esm', { input: { 'cli/main': './cli/main.js' } });
chmodSync('dist/esm/cli/main.js', 0o755);
