import { decodeHTMLStrict } from 'entities/decode';

/** The built package loads entities on the first call: the build puts scripts/on-demand.cjs in this file's place. */
export function loadEntities(): { decodeHTMLStrict(text: string): string } {
  return { decodeHTMLStrict };
}
