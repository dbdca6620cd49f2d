// `npm run fuzz` runs this file with more documents and a new seed.
import { expect, it } from 'vitest';
import { compareParsers } from '../../fuzz/compare.js';
import { followMarkers } from '../../fuzz/markers.js';
import { readMutants } from '../../fuzz/typed.js';
import { SEEDED } from '../../support/arbitraries.js';

const count = Number(process.env.RUNS ?? 10_000);

it('gives the verdict and the data of saxes and libxml2', async ({ annotate }) => {
  const tally = compareParsers(SEEDED.seed, count);
  await annotate(JSON.stringify(tally, null, 2));
  expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(count / 4);
});

it('reads a mutated document to a value or an XmlReadError', async ({ annotate }) => {
  const tally = await readMutants(SEEDED.seed, count / 5);
  await annotate(JSON.stringify(tally));
  expect(Math.min(tally.accepted, tally.refused)).toBeGreaterThan(count / 50);
});

it('keeps, refuses or reports a marker, wherever it is put', async ({ annotate }) => {
  const { keep, reject } = await followMarkers(SEEDED.seed, count);
  await annotate(JSON.stringify({ keep, reject }));
  const outcomes = [keep.kept, keep.refused, keep.reported, reject.kept, reject.refused];
  expect(Math.min(...outcomes)).toBeGreaterThan(count / 10);
});
