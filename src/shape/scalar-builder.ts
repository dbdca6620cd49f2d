import { definedOnly } from '../common/objects.js';
import type { Scalar } from './nodes.js';
import { requireRounded } from './rounding.js';
import { scalarOf } from './scalar.js';
import { statedNodeType, type NodeType, type Schema, type XmlObject } from './schema.js';
import { requireList, requireSeparable, separatorOf } from './separator.js';
import { hasSpelling, requireSpelled, spell, spellingFor, withoutSpelling } from './spelling.js';
import { kindOf, type View, type Viewer } from './view.js';

const TEXTUAL: readonly (NodeType | undefined)[] = ['attribute', 'text', 'cdata'];

/** Finds the schemas that are written as one text: scalars, and unions and lists of them. */
export class ScalarBuilder {
  constructor(private readonly viewer: Viewer) {}

  /** As `of`, and throws for an option that has no value to apply to. */
  checked(view: View, where: string): Scalar | undefined {
    const { xml } = view;
    const scalar = this.of(view, xml, where);
    if (hasSpelling(xml)) requireSpelled(this.spelled(view, scalar, where), xml, where);
    requireList(scalar, xml, where);
    if (xml['x-roundingMode'] !== undefined) {
      const isText = TEXTUAL.includes(statedNodeType(xml)) && mayBeText(view);
      requireRounded(scalar ?? (isText ? scalarOf(view, xml, where) : undefined), xml, where);
    }
    return scalar;
  }

  /** The schema as one run of characters, if it is one. */
  of(view: View, xml: XmlObject, where: string): Scalar | undefined {
    const kind = kindOf(view);
    if (kind === 'scalar')
      return xml === view.xml
        ? (view.scalar ??= scalarOf(view, xml, where))
        : scalarOf(view, xml, where);
    const isList = kind === 'array' && xml['x-list'];
    if (!isList && kind !== 'union') return undefined;
    const members: Scalar[] = [];
    for (const schemas of isList ? [view.items] : (view.members ?? []).map((member) => [member])) {
      const member = this.viewer.view(schemas, where);
      const isPlain = !member.xml.name && !statedNodeType(member.xml) && kindOf(member) !== 'array';
      const scalar = isPlain && this.of(member, { ...withoutSpelling(xml), ...member.xml }, where);
      if (!scalar) return undefined;
      requireSpelled([scalar], member.xml, where);
      members.push(scalar);
    }
    const { minItems, maxItems } = view.keywords;
    const whole = spell(
      isList
        ? { type: 'list', members, separator: separatorOf(xml, where), minItems, maxItems }
        : { type: 'union', members },
      xml,
      where,
    );
    if (isList) requireSeparable(whole, where);
    return whole;
  }

  /** The scalars that a schema's `booleans`, `dateFormat` and `timeZone` reach. */
  private spelled(view: View, scalar: Scalar | undefined, where: string): Scalar[] {
    if (view.xml['x-raw']) return [];
    if (scalar) return [scalar];
    if (kindOf(view) !== 'union' || this.hasListMember(view, where)) return [];
    return (view.members ?? []).flatMap((member) => {
      const schemas = [member, ...this.lentSpelling(view, member, where)];
      const spelled = this.viewer.view(schemas, where);
      return this.of(spelled, spelled.xml, where) ?? [];
    });
  }

  /** Those options of a union that one of its members takes. */
  lentSpelling({ xml }: View, member: Schema, where: string): Schema[] {
    if (!hasSpelling(xml)) return [];
    const view = this.viewer.view([member], where);
    const lent = definedOnly(spellingFor(this.of(view, view.xml, where), xml));
    return hasSpelling(lent) ? [{ xml: lent }] : [];
  }

  /** `string | string[]` and the like have no single form, so they take the shape of the data. */
  hasListMember(view: View, where: string): boolean {
    return (view.members ?? []).some((member) => {
      const memberView = this.viewer.view([member], where);
      return kindOf(memberView) === 'array' && statedNodeType(memberView.xml) !== 'element';
    });
  }
}

/** A value of no type, or of a class that declares nothing. */
export function mayBeText(view: View): boolean {
  const isValueType = !view.hasProperties && view.keywords.additionalProperties === undefined;
  return kindOf(view) === 'any'
    ? view.types.length === 0
    : kindOf(view) === 'object' && isValueType;
}
