import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import swc from 'unplugin-swc';
import { defineConfig, type Plugin } from 'vitest/config';

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));

export const setupFiles = [here('test/support/setup.ts')];

export const shared = {
  // Vite's own compiler does not emit decorator metadata.
  plugins: [swc.vite()],
  oxc: false as const,
  resolve: {
    alias: {
      'nestjs-xml/testing': here('src/testing/index.ts'),
      'nestjs-xml': here('src/index.ts'),
    },
  },
};

/** Resolves Nest and its servers as the workspace test/nest11 does, whoever imports them. */
const nest11: Plugin = {
  name: 'nest11',
  enforce: 'pre',
  resolveId(id, _importer, options) {
    if (!/^(@nestjs\/[^/]+|nestjs-zod|express|fastify)(\/|$)/.test(id)) return null;
    return this.resolve(id, here('test/nest11/package.json'), options);
  },
};

const test = {
  setupFiles,
  // Loading Nest, Swagger and src takes longer than most files' tests, so a worker does it once.
  isolate: false,
  testTimeout: 60_000,
  hookTimeout: 60_000,
};

/** These measure the heap, which is quick and exact only in a process of their own. */
const MEMORY_SPECS = ['test/codec/retention.spec.ts', 'test/codec/read/sparse-keys.spec.ts'];

export default defineConfig({
  test: {
    // The default leaves a core idle.
    maxWorkers: availableParallelism(),
    projects: [
      {
        ...shared,
        test: {
          ...test,
          name: 'nest12',
          env: { NEST_MAJOR: '12' },
          include: ['test/**/*.spec.ts'],
          exclude: ['test/{conformance,install,interop,nest11}/**', ...MEMORY_SPECS],
        },
      },
      {
        ...shared,
        plugins: [...shared.plugins, nest11],
        test: {
          ...test,
          name: 'nest11',
          env: { NEST_MAJOR: '11' },
          include: [
            'test/{nest11,parity,unpromised}/**/*.spec.ts',
            'test/browser/{every-shape,format,outline}.spec.ts',
          ],
          exclude: ['**/node_modules/**'],
        },
      },
      { ...shared, test: { ...test, name: 'memory', include: MEMORY_SPECS, isolate: true } },
    ],
  },
});
