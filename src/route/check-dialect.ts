import { setupError } from '../common/setup-error.js';
import type { Dialect } from '../shape/nodes.js';
import { isCharset } from '../codec/write/charset.js';

/** @throws for a value that `encoding`, `standalone` or `selfClosing` cannot have. */
export function checkDialect(options: Dialect, where: string): void {
  const { encoding } = options;
  if (encoding !== undefined && !isCharset(encoding))
    throw setupError(
      where,
      `"encoding" must name a known charset, such as "ISO-8859-1", not ${JSON.stringify(encoding)}.`,
    );
  for (const name of ['standalone', 'selfClosing'] as const)
    if (options[name] !== undefined && typeof options[name] !== 'boolean')
      throw setupError(where, `"${name}" must be true or false.`);
}
