// Draws the chart of docs/performance.md from the times that `write` and `read` have measured.
import { writeFileSync } from 'node:fs';
import { duration } from './measure.js';

const FILE = 'docs/performance.svg';
const [WIDTH, ROW, BAR_START, LONGEST_BAR] = [680, 26, 140, 450];

type Work = 'Writing' | 'Reading';

const groups = new Map<Work, Record<string, number>>();

/** @param times the milliseconds of each contender */
export function addToChart(work: Work, times: Record<string, number>): void {
  groups.set(work, times);
}

/** Does nothing unless both have run, so that the chart is never from two runs. */
export function drawChart(): void {
  if (groups.size < 2) return;
  const longest = Math.max(...[...groups.values()].flatMap((times) => Object.values(times)));
  const parts: string[] = [];
  let y = 0;
  for (const [work, times] of groups) {
    y += ROW + 6;
    parts.push(
      `<text x="16" y="${y}" font-weight="bold">${work} 1,000 products (shorter is better)</text>`,
    );
    for (const [name, ms] of Object.entries(times).sort(([, a], [, b]) => a - b)) {
      const length = Math.round((ms / longest) * LONGEST_BAR);
      const color = name === 'nestjs-xml' ? '#e0234e' : '#8c959f';
      y += ROW;
      parts.push(
        `<text x="${BAR_START - 8}" y="${y}" text-anchor="end">${name}</text>`,
        `<rect x="${BAR_START}" y="${y - 14}" width="${length}" height="18" fill="${color}"/>`,
        `<text x="${BAR_START + length + 8}" y="${y}">${duration(ms)}</text>`,
      );
    }
    y += 10;
  }
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y + 10}" font-family="sans-serif" font-size="14" fill="#1f2328">`,
    // Without a background, the text could not be read on a dark page.
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ];
  writeFileSync(FILE, svg.join('\n'));
  console.log(`\nDrew ${FILE}.`);
}
