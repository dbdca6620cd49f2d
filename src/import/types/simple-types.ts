import { TypeCache } from '../../xsd/components/type-cache.js';
import type { SchemaIndex, TypeRef } from '../../xsd/components/schema-index.js';
import type { XsdNode } from '../../xsd/components/xsd-node.js';
import { toJavaScript } from '../patterns/to-javascript.js';
import { BUILT_IN_LISTS } from './built-in-types.js';

/**
 * A simple type as the schema states it. Examples are made to fit it, and `to-openapi.ts` turns it
 * into the type of a property, from which the classes and validators are printed.
 */
export interface SimpleType {
  /** The built-in type that it derives from. For a list or a union of the schema's, `string`. */
  readonly builtIn: string;
  /** Set for a list, and for a restriction of one. */
  readonly item?: SimpleType;
  /** Set for a union, and for a restriction of one. */
  readonly members?: readonly SimpleType[];
  /** All that lie between it and the built-in type, list or union. Its own is first. */
  readonly restrictions: readonly Restriction[];
  /** Its `xs:simpleType`. A built-in type and the text of a complex type have none. */
  readonly definition?: XsdNode;
  /** The `xs:restriction`, `xs:list` or `xs:union` that makes it. */
  readonly step?: XsdNode;
}

export interface Restriction {
  readonly base: SimpleType;
  /** The `xs:restriction`, whose children are the facets. */
  readonly node: XsdNode;
  /** A value must match one of them. */
  readonly patterns: readonly Pattern[];
}

export interface Pattern {
  readonly facet: XsdNode;
  /** As JavaScript without anchors, if JavaScript can express it. */
  readonly source?: string;
  /** The same, for a whole value. */
  readonly regExp?: RegExp;
}

const TEXT: SimpleType = { builtIn: 'string', restrictions: [] };

/** Derives each simple type once. What is wrong with one is reported only if a class needs it. */
export class SimpleTypes {
  private readonly known = new TypeCache<SimpleType>();

  constructor(private readonly index: SchemaIndex) {}

  of(type: TypeRef = 'anySimpleType'): SimpleType {
    if (typeof type === 'object')
      return this.known.of(type, () => ({ ...this.derive(type), definition: type }));
    const item = BUILT_IN_LISTS.get(type);
    return { builtIn: type, restrictions: [], item: item ? this.of(item) : undefined };
  }

  private derive(definition: XsdNode): SimpleType {
    const { index } = this;
    const step = definition.child('restriction', 'list', 'union');
    if (!step) return TEXT;
    if (step.kind === 'restriction') return restrict(this.of(index.typeOf(step, 'base')), step);
    if (step.kind === 'list')
      return { ...TEXT, step, item: this.of(index.typeOf(step, 'itemType')) };
    const named = step.get('memberTypes')?.match(/\S+/g) ?? [];
    const members = [
      ...named.map((name) => index.type(step, name)),
      ...step.children('simpleType'),
    ];
    return { ...TEXT, step, members: members.map((member) => this.of(member)) };
  }
}

export function restrict(base: SimpleType, node: XsdNode): SimpleType {
  const patterns = node.children('pattern').map((facet): Pattern => {
    const source = toJavaScript(facet.exact('value') ?? '');
    return source === undefined
      ? { facet }
      : { facet, source, regExp: new RegExp(`^(?:${source})$`, 'u') };
  });
  const restrictions = [{ base, node, patterns }, ...base.restrictions];
  return { ...base, restrictions, definition: undefined, step: node };
}

/** The facets of these kinds, inherited ones included. */
export function facetsOf({ restrictions }: SimpleType, ...kinds: string[]): XsdNode[] {
  return restrictions.flatMap(({ node }) => node.children(...kinds));
}

/** The enumeration that was added last, which lies within all the earlier ones. */
export function enumerationOf({ restrictions }: SimpleType): XsdNode[] {
  return (
    restrictions.map(({ node }) => node.children('enumeration')).find(({ length }) => length > 0) ??
    []
  );
}

export function lengthsOf(type: SimpleType): { min: number; max: number } {
  const values = (kind: string): number[] =>
    facetsOf(type, 'length', kind).map((facet) => Number(facet.get('value')));
  return { min: Math.max(0, ...values('minLength')), max: Math.min(...values('maxLength')) };
}
