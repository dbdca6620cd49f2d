import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The path that a location in a file means, or nothing if it is on another machine. */
export function localPath(location: string, from: string): string | undefined {
  if (/^file:(\/\/localhost)?\/(?!\/)|^file:\/\/\//i.test(location)) {
    try {
      return fileURLToPath(location);
    } catch {
      return undefined;
    }
  }
  if (/^([a-z][a-z0-9+.-]+:|[/\\]{2})/i.test(location)) return undefined;
  return resolve(dirname(from), unescaped(location).replaceAll('\\', '/'));
}

/** The names that a copy may have. The first is safe on any system, and is the one to suggest. */
export function fileNamesOf(location: string, extension: string): string[] {
  const [, path, query] = /^([^?#]*)([^#]*)/.exec(location) as string[];
  const last = unescaped(path).split(/[/\\]/).findLast(Boolean) ?? '';
  const name = last + unescaped(query);
  const safe = name.replace(/[<>:"/\\|?*\p{Cc}]/gu, '_');
  const isWhole = /\.(xsd|wsdl|xml)$/i.test(safe);
  return [isWhole ? safe : safe + extension, safe, name];
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function unescaped(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
  );
}
