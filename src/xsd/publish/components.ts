import { randomBytes } from 'node:crypto';
import type { Lines } from '../xml-builder.js';

/**
 * A `fixed` name appears in documents, so it cannot change. If other names clash, a `free` one
 * gets a number before a `class` one does.
 */
export type NamePriority = 'fixed' | 'class' | 'free';

/** A top-level part of an XSD. */
export interface XsdComponent {
  readonly namespace: string;
  readonly kind: string;
  readonly wanted: string;
  readonly naming: NamePriority;
  /** The placeholder for its name in `lines`, until all components are known. */
  readonly token: string;
  lines: Lines;
}

// Random, so that no description or enum value can be taken for a token.
const MARK = `_${randomBytes(8).toString('hex')}_`;
const TOKENS = new RegExp(`${MARK}\\d+_`, 'g');

export const tokenFor = (index: number): string => `${MARK}${index}_`;

/** Names must be unique within a symbol space. Simple and complex types share one. */
export const symbolSpaceOf = (kind: string): string => (kind.endsWith('Type') ? 'type' : kind);

/**
 * Maps each token to a number, which is the same for components that differ only in type names and
 * annotations.
 */
export function byContent(components: readonly XsdComponent[]): Map<string, number> {
  return partition(components, ({ lines }) =>
    lines
      .join('')
      .replace(/<xs:annotation>.*?<\/xs:annotation>/gs, '')
      .replace(/>\s+</g, '><')
      .replace(/(<xs:(\w+)[^<>]*)><\/xs:\2>/g, '$1/>'),
  );
}

/** Drops duplicates, picks the final names and puts them in place of the tokens. */
export function assignNames(components: readonly XsdComponent[]): XsdComponent[] {
  const groups = partition(components, ({ wanted, naming, lines }) =>
    [wanted, naming === 'fixed', ...lines].join('\n'),
  );
  const distinct = new Map<number | undefined, XsdComponent>();
  for (const component of components)
    if (!distinct.has(groups.get(component.token)))
      distinct.set(groups.get(component.token), component);

  const names = new Map<number | undefined, string>();
  // xjc has a class of its own with this name.
  const taken = new Set(['type objectfactory']);
  for (const turn of ['fixed', 'class', 'free']) {
    for (const [group, { kind, wanted, naming }] of distinct) {
      if (naming !== turn) continue;
      // Code generators drop case and punctuation, and may put all namespaces in one package.
      const key = (name: string): string =>
        `${symbolSpaceOf(kind)} ${name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')}`;
      let name = wanted;
      for (let count = 2; naming !== 'fixed' && taken.has(key(name)); count++)
        name = `${wanted}${count}`;
      taken.add(key(name));
      names.set(group, name);
    }
  }
  const nameOf = (token: string): string => names.get(groups.get(token)) as string;
  return [...distinct.values()].map((component) => ({
    ...component,
    lines: component.lines.map((line) => line.replace(TOKENS, nameOf)),
  }));
}

/**
 * Groups equal components. Types may be recursive, so it starts by grouping those with the same
 * text, and then splits a group whose members refer to different groups, until nothing changes.
 */
function partition(
  components: readonly XsdComponent[],
  textOf: (component: XsdComponent) => string,
): Map<string, number> {
  const texts = components.map(textOf);
  const references = texts.map((text) => text.match(TOKENS) ?? []);
  let keys = components.map(
    ({ namespace, kind }, at) => `${kind} ${namespace} ${texts[at].replace(TOKENS, MARK)}`,
  );
  for (let count = 0; ;) {
    const numbers = new Map([...new Set(keys)].map((key, number) => [key, number]));
    const groups = new Map(
      components.map(({ token }, at) => [token, numbers.get(keys[at]) as number]),
    );
    if (numbers.size === count) return groups;
    count = numbers.size;
    keys = components.map(({ token }, at) =>
      [token, ...references[at]].map((each) => groups.get(each)).join(),
    );
  }
}
