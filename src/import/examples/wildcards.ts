import type { QName, XsdNode } from '../../xsd/components/xsd-node.js';

const OTHER = 'urn:example';

/** Gives `undefined` for `##any` and `##other`, which cannot be listed. */
function listedNamespaces(wildcard: XsdNode): string[] | undefined {
  const written = wildcard.get('namespace') ?? '##any';
  if (written === '##any' || written === '##other') return undefined;
  return (written.match(/\S+/g) ?? []).map((each) =>
    each === '##local' ? '' : each === '##targetNamespace' ? wildcard.origin.namespace : each,
  );
}

export function allows(wildcard: XsdNode, namespace: string): boolean {
  if (wildcard.get('namespace') === '##other')
    return namespace !== '' && namespace !== wildcard.origin.namespace;
  return listedNamespaces(wildcard)?.includes(namespace) ?? true;
}

/**
 * A name that the wildcard allows. It is undeclared, so that a lax wildcard has nothing to check
 * it against.
 */
export function undeclaredName(wildcard: XsdNode, globals: readonly XsdNode[]): QName | undefined {
  const namespace = (listedNamespaces(wildcard) ?? [OTHER, `${OTHER}:other`]).find((each) =>
    allows(wildcard, each),
  );
  let local = 'anyElement';
  while (globals.some(({ name }) => name.local === local)) local += '_';
  return namespace === undefined ? undefined : { local, namespace };
}
