import { defineConfig } from 'vitest/config';
import { setupFiles, shared } from '../../vitest.config.js';

export default defineConfig({
  ...shared,
  test: {
    include: ['test/install/*.spec.ts'],
    setupFiles,
    // Each file packs the project, which builds dist/ again.
    fileParallelism: false,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
