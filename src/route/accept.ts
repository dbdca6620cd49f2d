import { agrees, parseMediaType, type MediaType } from '../common/media-type.js';

/** One media range of an `Accept` header. */
export interface Range extends MediaType {
  readonly quality: number;
  readonly index: number;
}

/** How well a client takes a media type. Of two ranks, the greater at the first difference wins. */
export type Rank = readonly [quality: number, specificity: number, earliness: number];

const ANYTHING: Range[] = [{ essence: '*/*', parameters: new Map(), quality: 1, index: 0 }];
/** Splits at commas that are not inside a quoted string. */
const ITEM = /(?:[^,"]|"(?:[^"\\]|\\.)*"?)+/g;

/** A header with nothing readable in it says no more than an absent one. */
export function parseAccept(header: string, respectsBrowsers: boolean): Range[] {
  const ranges = (header.match(ITEM) ?? []).flatMap((item, index) => {
    const type = parseMediaType(item);
    const quality = Number(type?.parameters.get('q') ?? 1);
    return type ? [{ ...type, index, quality: quality >= 0 ? Math.min(quality, 1) : 1 }] : [];
  });
  const names = (essence: string): boolean =>
    ranges.some((range) => range.essence === essence && range.quality > 0);
  const isBrowser = !respectsBrowsers && names('text/html') && names('*/*');
  // A browser's preferences are not meant for an API, but what a client rules out stays out.
  if (isBrowser) return [...ANYTHING, ...ranges.filter(({ quality }) => quality === 0)];
  return ranges.length === 0 ? [...ANYTHING] : ranges;
}

/** The most specific range that covers a type decides its quality (RFC 9110, 12.5.1). */
export function rankOf(ranges: readonly Range[], type: MediaType): Rank {
  const covering = ['*/*', type.essence.replace(/\/.*/, '/*'), type.essence];
  let rank: Rank = [0, -1, 0];
  for (const range of ranges) {
    const level = covering.indexOf(range.essence);
    if (level < 0 || !agrees(range, type)) continue;
    const named = [...type.parameters.keys()].filter((name) => range.parameters.has(name));
    const specificity = level < 2 ? level : level + named.length;
    if (specificity > rank[1] || (specificity === rank[1] && range.quality > rank[0])) {
      rank = [range.quality, specificity, -range.index];
    }
  }
  return rank;
}

export function outranks(a: Rank, b: Rank, ignoresOrder: boolean): boolean {
  return (a[0] - b[0] || a[1] - b[1] || (ignoresOrder ? 0 : a[2] - b[2])) > 0;
}
