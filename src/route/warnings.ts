import { Logger } from '@nestjs/common';
import type { WarningCode } from '../options/warning-codes.js';

/** Logs the warnings of one app, codec or pipe, each with its code. */
export class Warnings {
  private readonly logger = new Logger('XmlModule');
  private readonly given = new Set<string>();

  constructor(private readonly ignored: readonly WarningCode[] = []) {}

  ignores(code: WarningCode): boolean {
    return this.ignored.includes(code);
  }

  warn(code: WarningCode, message: string): void {
    if (!this.ignores(code)) this.logger.warn(withCode(code, message));
  }

  /** @param place where in the app's code, and never a client's text: each is remembered for good */
  once(code: WarningCode, place: string, message: () => string): void {
    if (this.given.size < this.given.add(`${code} ${place}`).size) this.warn(code, message());
  }
}

export function withCode(code: WarningCode, message: string): string {
  return `${message} [${code}]`;
}
