import { defineConfig } from 'vitest/config';
import { setupFiles, shared } from '../../vitest.config.js';

export default defineConfig({
  ...shared,
  test: {
    include: ['test/interop/*.spec.ts'],
    setupFiles,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
