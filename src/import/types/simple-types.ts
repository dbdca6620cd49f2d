import { toJavaScript } from '../patterns/to-javascript.js';
import type { SchemaIndex, TypeRef } from '../../xsd/components/schema-index.js';
import type { XsdNode } from '../../xsd/components/xsd-node.js';

/** A simple type as the schema states it, with the facets that OpenAPI has no word for. */
export interface Facets {
  /** The type of XSD's own that it derives from. */
  readonly builtIn: string;
  /** Its restrictions, the last one first. */
  readonly steps: readonly XsdNode[];
  readonly item?: Facets;
  readonly members?: readonly Facets[];
}

const LISTS = new Map([
  ['NMTOKENS', 'NMTOKEN'],
  ['IDREFS', 'IDREF'],
  ['ENTITIES', 'ENTITY'],
]);

/** The facets of a simple type, or of a complex type's text. */
export function facetsOf(type: TypeRef | undefined, index: SchemaIndex): Facets {
  if (typeof type !== 'object') {
    const item = LISTS.get(type ?? '');
    return { builtIn: type ?? 'string', steps: [], item: item ? facetsOf(item, index) : undefined };
  }
  const step = type.child('restriction', 'list', 'union') ?? index.derivationOf(type);
  const plain = { builtIn: 'string', steps: [] };
  if (!step) return plain;
  if (step.kind === 'list')
    return { ...plain, item: facetsOf(index.typeOf(step, 'itemType'), index) };
  if (step.kind === 'union') {
    const named = step.get('memberTypes')?.match(/\S+/g) ?? [];
    const members = [
      ...named.map((name) => index.type(step, name)),
      ...step.children('simpleType'),
    ];
    return { ...plain, members: members.map((member) => facetsOf(member, index)) };
  }
  const base = facetsOf(step.child('simpleType') ?? index.typeOf(step, 'base'), index);
  return step.kind === 'extension' ? base : { ...base, steps: [step, ...base.steps] };
}

export function facetsNamed({ steps }: Facets, ...kinds: string[]): XsdNode[] {
  return steps.flatMap((step) => step.children(...kinds));
}

/** The last enumeration, which lies within all the earlier ones. */
export function enumerationOf({ steps }: Facets): XsdNode[] {
  return steps.map((step) => step.children('enumeration')).find(({ length }) => length > 0) ?? [];
}

export function lengthsOf(facets: Facets): { min: number; max: number } {
  const values = (kind: string): number[] =>
    facetsNamed(facets, 'length', kind).map((facet) => Number(facet.get('value')));
  return { min: Math.max(0, ...values('minLength')), max: Math.min(...values('maxLength')) };
}

const compiled = new WeakMap<XsdNode, RegExp[]>();

/** A value must match one pattern of each list. A list is empty if JavaScript can say none of it. */
export function patternsOf({ steps }: Facets): RegExp[][] {
  return steps
    .filter((step) => step.child('pattern'))
    .map((step) => {
      const patterns =
        compiled.get(step) ??
        step.children('pattern').flatMap((facet) => {
          const source = toJavaScript(facet.exact('value') ?? '');
          return source === undefined ? [] : [new RegExp(`^(?:${source})$`, 'u')];
        });
      compiled.set(step, patterns);
      return patterns;
    });
}
