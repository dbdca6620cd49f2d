// The OpenAPI document as Swagger UI holds it: plain JSON, in which we rely on references being as written.

export type Json = Record<string, unknown>;

export function isNode(value: unknown): value is Json {
  return typeof value === 'object' && value !== null;
}

export function at(document: unknown, path: readonly string[]): unknown {
  return path.reduce((node, key) => (isNode(node) ? node[key] : undefined), document);
}

/** What a reference points to, if that is in the document. */
export function targetOf(document: Json, ref: unknown): Json | undefined {
  if (typeof ref !== 'string' || !ref.startsWith('#/')) return undefined;
  const keys = ref.split('/').map((key) => key.replace(/~1/g, '/').replace(/~0/g, '~'));
  const found = at(document, keys.slice(1)) ?? at(document, keys.slice(1).map(decodeURIComponent));
  return isNode(found) ? found : undefined;
}
