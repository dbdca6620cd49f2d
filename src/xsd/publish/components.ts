import { randomBytes } from 'node:crypto';
import type { Lines } from '../xml-builder.js';

/** A `fixed` name is in the documents. The others may get a number, a class's last of all. */
export type NamePriority = 'fixed' | 'class' | 'free';

/** A top-level part of an XSD. */
export interface XsdComponent {
  readonly namespace: string;
  readonly kind: string;
  readonly wanted: string;
  readonly naming: NamePriority;
  /** What lines have for its name, until all components are known. */
  readonly token: string;
  lines: Lines;
}

// Random, so that no description or enum value can be taken for a token.
const MARK = `_${randomBytes(8).toString('hex')}_`;
const TOKENS = new RegExp(`${MARK}\\d+_`, 'g');

export const tokenFor = (index: number): string => `${MARK}${index}_`;

/** XSD keeps one set of names for each of these. */
export const symbolSpaceOf = (kind: string): string => (kind.endsWith('Type') ? 'type' : kind);

/** Gives one number to the tokens of components that differ at most in names of types and in notes. */
export function byContent(components: readonly XsdComponent[]): Map<string, number> {
  return partition(components, ({ lines }) =>
    lines
      .join('')
      .replace(/<xs:annotation>.*?<\/xs:annotation>/gs, '')
      .replace(/>\s+</g, '><')
      .replace(/(<xs:(\w+)[^<>]*)><\/xs:\2>/g, '$1/>'),
  );
}

/** Each distinct component once, with its lines as they are published. */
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

/** Types may be recursive, so those that read alike are one group until what they refer to sets them apart. */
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
