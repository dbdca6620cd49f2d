// A Shape as rows, in the order that the writer has.
import { layoutOf, type Layout } from '../../shape/layout.js';
import {
  contentOf,
  elementsOf,
  type AttributeNode,
  type ElementNode,
  type Entries,
  type Facts,
  type Field,
  type Node,
  type ObjectNode,
  type Shape,
  type UnionNode,
} from '../../shape/nodes.js';
import {
  ANY_NUMBER,
  isRequired,
  isSentIn,
  itemsOf,
  occursOf,
  ONCE,
  type Direction,
  type Occurs,
} from '../../shape/occurs.js';
import { asOneRow, choiceOf, choicesIn, sequenceOf } from './groups.js';
import type { Phrase, Row } from './row.js';
import { describeDefault, describeScalar } from './scalar-wording.js';
import { describeElement, describeText, namesOf, tagOf } from './wording.js';

const OPTIONAL: Occurs = { min: 0, max: 1 };

export function rowsOfShape(shape: Shape, direction: Direction): Row[] {
  const roots = new ContentRows(shape.root, direction, true).rows();
  return [...prologOf(shape), ...roots.map((row) => ({ ...row, occurs: undefined }))];
}

function prologOf({ stylesheet, root }: Shape): Row[] {
  const fixed = (name: string, ...values: (string | undefined)[]): Row => ({
    kind: 'fixed',
    name,
    details: [[values.filter((value) => value !== undefined)]],
  });
  const { instructions = [], doctype } = root.kind === 'element' ? root : {};
  return [
    ...(stylesheet ? [fixed('<?xml-stylesheet?>', stylesheet.href)] : []),
    ...instructions.map(({ target, text }) => fixed(`<?${target}?>`, text || undefined)),
    ...(doctype ? [fixed('<!DOCTYPE>', doctype.publicId, doctype.systemId)] : []),
  ];
}

/** How the entries of a map carry their keys. */
interface MapKey {
  readonly name?: string;
  readonly details: Phrase[];
  readonly attributes: Row[];
}

/** Makes the rows for what is directly inside one element, or else for the roots. */
class ContentRows {
  private readonly layout: Layout;
  /** For the sides of a choice that cannot be shown as a group: what each excludes. */
  private readonly exclusions = new Map<Node, Phrase>();

  constructor(
    private readonly content: Node,
    private readonly direction: Direction,
    private readonly isRoot = false,
  ) {
    this.layout = layoutOf(content);
  }

  rows(): Row[] {
    const inside = this.node(this.content, ONCE);
    return [...this.attributes(), ...inside];
  }

  /** Those of flattened classes are among them. */
  private attributes(): Row[] {
    const { content, direction } = this;
    const rows = this.layout.attributes
      .filter(({ path }) =>
        path.every((step) => step.kind !== 'field' || isSentIn(step.field, direction)),
      )
      .map((leaf) => this.attribute(leaf.node, isRequired(leaf, direction)));
    if (content.kind !== 'object' || content.anyAttributes === undefined) return rows;
    const details = [['any other attribute']];
    return [...rows, { kind: 'attribute', name: '@*', occurs: ANY_NUMBER, details }];
  }

  private attribute(node: AttributeNode, required: boolean): Row {
    const { name, scalar, facts } = node;
    const exclusion = this.exclusions.get(node);
    const details = [...describeScalar(scalar), ...describeDefault(scalar, facts)];
    const row: Row = {
      kind: 'attribute',
      name: `@${name.qualified}`,
      namespace: name.namespace,
      // An attribute is left out for null.
      occurs: required && !facts.nullable ? ONCE : OPTIONAL,
      details: exclusion ? [...details, exclusion] : details,
    };
    return withFacts(row, facts);
  }

  private node(node: Node, occurs: Occurs, key?: MapKey): Row[] {
    switch (node.kind) {
      case 'element':
        return [this.element(node, occurs, key)];
      case 'text':
        return [{ kind: 'text', name: 'text', occurs, details: describeText(node) }];
      case 'markup': {
        const details = [['open content: any elements and text']];
        return [{ kind: 'open', name: 'any XML', occurs: { ...occurs, min: 0 }, details }];
      }
      case 'list':
        return itemsOf(node, occurs).flatMap(([item, times]) => this.node(item, times));
      case 'union':
        return this.union(node, occurs, key);
      case 'object':
        return sequenceOf(this.object(node), occurs);
      default:
        return [];
    }
  }

  private element(element: ElementNode, occurs: Occurs, key?: MapKey): Row {
    const { name, content, facts } = element;
    const { attributes, texts, elements, markup, maps } = layoutOf(content);
    const hasChildren = elements.length + markup.length + maps.length > 0;
    const text = texts.length === 1 && !hasChildren ? texts[0].node : undefined;
    const isOpen = content.kind === 'object' && content.anyAttributes !== undefined;
    // Text that is all the element holds needs no row of its own.
    const soleText = attributes.length === 0 && !isOpen ? text : undefined;

    let children: Row[] | undefined;
    const inside = (): Row[] => (soleText ? [] : new ContentRows(content, this.direction).rows());
    const row: Row = {
      kind: 'element',
      name: key?.name ?? tagOf(element),
      namespace: name.namespace,
      occurs,
      details: [
        ...(soleText ? describeText(soleText) : []),
        ...describeElement(element, this.isRoot),
        ...(key?.details ?? []),
      ],
      summary: text && !soleText ? describeText(text) : undefined,
      description:
        soleText?.facts.description ??
        (content.kind === 'object' ? content.description : undefined),
      content,
      children: () =>
        (children ??= [...constantsOf(element), ...(key?.attributes ?? []), ...inside()]),
    };
    return withFacts(row, facts);
  }

  private union(
    { members, discriminator, isByName }: UnionNode,
    occurs: Occurs,
    key?: MapKey,
  ): Row[] {
    const sides = members.flatMap(({ node, tags }) => {
      const marker = isByName || tags.length === 0 ? undefined : markerOf(node, discriminator);
      return asOneRow(this.node(node, ONCE, key)).map((row) =>
        marker ? { ...row, details: [[`when ${marker} is `, tags], ...row.details] } : row,
      );
    });
    return choiceOf(sides, occurs);
  }

  private object({ fields, entries }: ObjectNode): Row[] {
    const sent = fields.filter((field) => isSentIn(field, this.direction));
    const { runs, scattered } = choicesIn(sent);
    for (const [field, others] of scattered)
      this.exclusions.set(field.node, [
        'not together with ',
        others.flatMap(({ node }) => namesOf(node)),
      ]);
    const rows = runs.flatMap((run) =>
      run.length === 1
        ? this.field(run[0], occursOf(run[0], this.direction))
        : choiceOf(
            run.flatMap((side) => asOneRow(this.field(side, ONCE))),
            OPTIONAL,
          ),
    );
    return entries ? [...rows, ...this.entries(entries)] : rows;
  }

  private entries(entries: Entries): Row[] {
    const { node, keyed, keys, required } = entries;
    if (contentOf(node).kind !== 'any' || keyed || keys || required?.length)
      return this.node(node, ANY_NUMBER, this.keyOf(entries));
    return [{ kind: 'element', name: '<*>', occurs: ANY_NUMBER, details: [['any other element']] }];
  }

  private field({ node, facts }: Field, occurs: Occurs): Row[] {
    const exclusion = this.exclusions.get(node);
    const rows = this.node(node, occurs).map((row) =>
      exclusion ? { ...row, details: [...row.details, exclusion] } : row,
    );
    // An element has said it already. The rows of a flattened class have descriptions of their own.
    return node.kind === 'element' || node.kind === 'object'
      ? rows
      : rows.map((row) => withFacts(row, facts));
  }

  private keyOf({ keyed, keys, required = [] }: Entries): MapKey {
    const type = keys ? describeScalar(keys) : [['string']];
    const needed: Phrase[] = required.length > 0 ? [['must have the keys ', required]] : [];
    if (keyed !== undefined) {
      const details = [...type, ['the key of this entry']];
      const attribute: Row = { kind: 'attribute', name: `@${keyed}`, occurs: ONCE, details };
      return { details: [['map: one for each key'], ...needed], attributes: [attribute] };
    }
    const { entryName, keyAttribute } = this.layout;
    const fallback = `<${entryName} ${keyAttribute}="…">`;
    return {
      name: '<*>',
      details: [
        ['map: named after its key, or ', [fallback], ' if the key is not an XML name'],
        ...(keys ? [['keys: ', ...type[0]], ...type.slice(1)] : []),
        ...needed,
      ],
      attributes: [],
    };
  }
}

function withFacts(row: Row, { description, deprecated }: Facts): Row {
  const isMarked = row.details.some(([words]) => words === 'deprecated');
  return {
    ...row,
    details: deprecated && !isMarked ? [...row.details, ['deprecated']] : row.details,
    description: description ?? row.description,
  };
}

/** The attribute or child of a union's member that holds its discriminator. */
function markerOf(member: Node, key: string | undefined): string | undefined {
  const content = elementsOf(member)[0]?.content ?? member;
  const field = content.kind === 'object' && content.fields.find((each) => each.key === key);
  return field ? namesOf(field.node)[0] : undefined;
}

/** The declarations of prefixes, and the schema hints. */
function constantsOf({ constants }: ElementNode): Row[] {
  return [...constants]
    .filter(([name]) => name !== 'xmlns')
    .map(([name, value]) => ({
      kind: 'fixed',
      name: name.startsWith('xmlns:') ? name : `@${name}`,
      details: [[value]],
    }));
}
