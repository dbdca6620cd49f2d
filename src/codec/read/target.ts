import type { Leaf } from '../../shape/layout.js';
import type { ElementNode, Field } from '../../shape/nodes.js';
import type { TagName } from '../scan/names.js';
import { sharedUri } from '../scan/namespaces.js';
import type { Chooser } from './choose-member.js';
import { fieldOf, positionOf } from '../leaves.js';
import type { Matching } from './name-comparison.js';
import type { Plan } from './read-plan.js';
import { formOf, type Form } from './scalar-bytes.js';

/** What came after something the last time, which is likely to come again. */
export interface Trail {
  next: Target | undefined;
}

/** An attribute, a text or a child of some content, and where its value goes. */
export class Target implements Trail {
  next: Target | undefined = undefined;
  /** How it was spelled the last time that its name alone was enough to find it. */
  spelling: TagName | undefined = undefined;
  /** As declared, or as it was last sent if the matching takes that for the same. */
  namespace: string;
  /** Its place in a tuple: `Infinity` after the fixed places, and -1 outside a tuple. */
  readonly position: number;
  readonly field: Field | undefined;
  /** For the usual places: a property, an item, or an item of a list that is a property. */
  readonly route: 'property' | 'item' | 'listed' | 'other';
  readonly key: string;
  /** Rises with the order of the properties. */
  readonly rank: number;
  /** Of an attribute or a text. */
  readonly form: Form | undefined;
  /** For an element, made on first use, which is what ends the recursion of a Shape: one or the other. */
  plan: Plan | undefined = undefined;
  chooser: Chooser | undefined = undefined;

  /**
   * @param candidates the elements that it may be: several for a union's members of one name
   * @param fields of the content, if that is an object
   */
  constructor(
    readonly leaf: Leaf,
    readonly candidates: ElementNode[],
    fields: readonly Field[],
    matching: Matching,
  ) {
    const { node, path } = leaf;
    const steps = path.filter((hop) => hop.kind !== 'member');
    const [first] = steps;
    const route = ROUTES.get(steps.map((hop) => hop.kind).join());
    this.namespace = 'name' in node ? sharedUri(node.name.namespace) : '';
    this.position = positionOf(leaf);
    this.field = fieldOf(leaf);
    this.key = first?.kind === 'field' ? first.field.key : '';
    // Such keys need more than an assignment.
    this.route =
      route && !/^\d/.test(this.key) && !(this.key in Object.prototype) ? route : 'other';
    const index = first?.kind === 'field' ? fields.indexOf(first.field) : -1;
    this.rank = node.kind === 'attribute' ? index - fields.length : index;
    this.form = 'scalar' in node ? formOf(matching.scalar(node.scalar)) : undefined;
  }
}

const ROUTES = new Map<string, Target['route']>([
  ['field', 'property'],
  ['list', 'item'],
  ['field,list', 'listed'],
]);
