import { defineConfig } from 'vitest/config';
import { shared } from '../../vitest.config.js';

const { RUNS = '100000', SEED = String(Date.now() % 1e9) } = process.env;
console.log(`SEED=${SEED} RUNS=${RUNS}`);

export default defineConfig({
  ...shared,
  test: {
    include: ['test/codec/differential.spec.ts'],
    setupFiles: ['reflect-metadata'],
    env: { RUNS, SEED },
    reporters: 'verbose',
    testTimeout: 0,
  },
});
