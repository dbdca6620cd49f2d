import { readdirSync, type Dirent } from 'node:fs';
import { join } from 'node:path';
import { isFile } from './location.js';

export const MAX_DEPTH = 4;
export const MAX_ENTRIES = 10_000;

export interface Nearby {
  readonly paths: readonly string[];
  /** False if there were too many to list. */
  readonly isWhole: boolean;
}

/** The files in and under some folders, nearest first. Packages, hidden folders and links to folders are left out. */
export function filesNear(folders: readonly string[]): Nearby {
  const paths: string[] = [];
  const depths = new Map(folders.map((folder) => [folder, 0]));
  let count = 0;
  for (const [folder, depth] of depths) {
    for (const entry of entriesOf(folder)) {
      if (++count > MAX_ENTRIES) return { paths, isWhole: false };
      const path = join(folder, entry.name);
      if (entry.isFile() || (entry.isSymbolicLink() && isFile(path))) paths.push(path);
      const isSearched = entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name);
      if (isSearched && depth < MAX_DEPTH && !depths.has(path)) depths.set(path, depth + 1);
    }
  }
  return { paths, isWhole: true };
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    // A folder that we may not list has nothing that we could use.
    return [];
  }
}
