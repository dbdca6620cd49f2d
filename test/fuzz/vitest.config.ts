import { defineConfig } from 'vitest/config';
import { setupFiles, shared } from '../../vitest.config.js';

const { RUNS = '100000', SEED = String(Date.now() % 1e9) } = process.env;
console.log(`SEED=${SEED} RUNS=${RUNS}`);

export default defineConfig({
  ...shared,
  test: {
    include: ['test/codec/scan/differential.spec.ts'],
    setupFiles,
    env: { RUNS, SEED },
    reporters: 'verbose',
    testTimeout: 0,
  },
});
