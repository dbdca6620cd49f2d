import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

let text: string | undefined;

/**
 * The plugin as one function that imports nothing. The build puts the text itself in this file's
 * place, so only tests that run the source come here.
 */
export function pluginText(): string {
  const script = fileURLToPath(new URL('../../scripts/plugin-text.js', import.meta.url));
  return (text ??= execFileSync(process.execPath, [script], { encoding: 'utf8' }));
}
