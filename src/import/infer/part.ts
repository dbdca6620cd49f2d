import { XSD_NAMESPACE } from '../../shape/names.js';
import type { Scope, Tree } from '../../xsd/tree.js';

/** An XSD element's attributes. One that is `false` is left out. */
export type Options = Record<string, string | false>;

/** An element of a schema that is never written as text, so nothing in it needs escaping. */
export interface Part {
  readonly local: string;
  readonly options: Options;
  readonly parts: readonly Part[];
}

export function xs(local: string, options: Options, parts: readonly Part[] = []): Part {
  return { local, options, parts };
}

export function toTree({ local, options, parts }: Part, scope: Scope): Tree {
  const attributes = Object.entries(options).flatMap(([name, value]) =>
    value === false ? [] : [{ name, local: name, namespace: '', value }],
  );
  const name = { name: `xs:${local}`, local, namespace: XSD_NAMESPACE };
  return {
    end: 0,
    tag: { ...name, attributes, scope, start: 0, end: 0 },
    children: parts.map((part) => toTree(part, scope)),
  };
}
