import { formatOf } from '../../common/media-type.js';
import { at, isNode, type Json } from '../../unpromised/swagger-ui/json.js';

export type Format = 'json' | 'xml';

/** What the bodies and replies of a document offer. */
export interface Offered {
  /** Whether any of them can be either JSON or XML. */
  readonly hasBoth: boolean;
  /** The format that all of those list first, if they agree. */
  readonly first?: Format;
}

const HOLDERS = [
  ['paths'],
  ['webhooks'],
  ['components', 'pathItems'],
  ['components', 'requestBodies'],
  ['components', 'responses'],
];

const known = new WeakMap<Json, Offered>();

export function offeredBy(document: Json): Offered {
  let offered = known.get(document);
  if (!offered) {
    const firsts = HOLDERS.flatMap((path) => contentsIn(at(document, path)))
      .map((content) => Object.keys(content))
      .filter(hasBothFormats)
      .map(([first]) => formatOf(first));
    const first = new Set(firsts).size === 1 ? firsts[0] : undefined;
    known.set(document, (offered = { hasBoth: firsts.length > 0, first }));
  }
  return offered;
}

export function hasBothFormats(types: readonly string[]): boolean {
  const formats = types.map(formatOf);
  return formats.includes('json') && formats.includes('xml');
}

function contentsIn(node: unknown): Json[] {
  if (!isNode(node)) return [];
  return Object.entries(node).flatMap(([key, child]) => {
    if (key === 'schema') return [];
    return key === 'content' && isNode(child) ? [child] : contentsIn(child);
  });
}
