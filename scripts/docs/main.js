// Writes the pages of the manual that are made from the source: `npm run docs`.
import { writeFileSync } from 'node:fs';
import { generatePages } from './pages.js';

for (const [path, text] of Object.entries(await generatePages())) writeFileSync(path, text);
