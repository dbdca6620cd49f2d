// The format that the reader chose on an earlier visit. A browser may forbid storage: the switch then
// works until the page is closed.
import type { Format } from './offered.js';

declare const localStorage: {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
};

const KEY = 'nestjs-xml.format';

export function recall(): Format | undefined {
  try {
    const format = localStorage.getItem(KEY);
    return format === 'json' || format === 'xml' ? format : undefined;
  } catch {
    return undefined;
  }
}

export function remember(format: Format): void {
  try {
    localStorage.setItem(KEY, format);
  } catch {
    // See above.
  }
}
