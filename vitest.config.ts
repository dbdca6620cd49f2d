import { fileURLToPath } from 'node:url';
import swc from 'unplugin-swc';
import { defineConfig } from 'vitest/config';

const source = (path: string) => fileURLToPath(new URL(`./src/${path}`, import.meta.url));

export const shared = {
  // Vite's own compiler does not emit decorator metadata.
  plugins: [swc.vite()],
  oxc: false as const,
  resolve: {
    alias: { 'nestjs-xml/testing': source('testing/index.ts'), 'nestjs-xml': source('index.ts') },
  },
};

export default defineConfig({
  ...shared,
  test: {
    include: ['test/**/*.spec.ts'],
    exclude: ['test/conformance/**', 'test/install/**'],
    setupFiles: ['reflect-metadata'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
