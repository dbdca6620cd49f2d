import type { Leaf } from '../../shape/layout.js';
import { expandedName } from '../../shape/names.js';
import { elementsOf, type ElementNode, type Member, type UnionNode } from '../../shape/nodes.js';
import { isValueStep } from '../leaves.js';
import { getOwn } from '../own-properties.js';
import type { ReadRules } from '../read/rules.js';
import type { Location } from '../scan/position.js';
import type { Key } from '../verifier.js';

/** An element of a document, and the declaration that it was read by. */
export interface Place {
  readonly element: ElementNode;
  readonly start: Location;
}

/** Remembers which element each part of a value was read from. */
export class Places {
  private readonly byHolder = new Map<unknown, Map<Key, Place>>();
  private lastElement: ElementNode | undefined;
  private lastStart: Location = 0;

  /**
   * @param kept which elements to remember. `'all'` can locate any error, but is slow.
   * `'union-members'`, which includes the entries of maps, is enough for `memberAt`: two members
   * may give the same value, and differ only in their element's name.
   */
  constructor(private readonly kept: 'all' | 'union-members') {}

  readonly onElement: NonNullable<ReadRules['onElement']> = (value, leaf, key, element, start) => {
    this.lastElement = element;
    this.lastStart = start;
    if (this.kept === 'all' || key !== undefined || leaf.path.some(({ kind }) => kind === 'member'))
      this.add(value, leaf, key, { element, start });
  };

  /** The root is the last element to end. */
  get root(): Place {
    return { element: this.lastElement as ElementNode, start: this.lastStart };
  }

  at(holder: unknown, key: Key): Place | undefined {
    return this.byHolder.get(holder)?.get(key);
  }

  /** `undefined` where several members have no element of their own. */
  memberAt({ members }: UnionNode, holder: object | undefined, key: Key): Member | undefined {
    const element = (holder ? this.at(holder, key) : this.root)?.element;
    if (element) {
      const memberWith = (test: (each: ElementNode) => boolean): Member | undefined =>
        members.find(({ node }) =>
          node.kind === 'element' ? test(node) : elementsOf(node).some(test),
        );
      // The element is of another union if what is around it is checked as another member.
      return (
        memberWith((each) => each === element) ??
        memberWith(({ name }) => expandedName(name) === expandedName(element.name))
      );
    }
    const unnamed = members.filter(({ node }) => node.kind !== 'element');
    return unnamed.length === 1 ? unnamed[0] : undefined;
  }

  private add(parentValue: unknown, leaf: Leaf, entryKey: string | undefined, place: Place): void {
    let value = parentValue;
    let holder: unknown;
    let key: Key | undefined;
    for (const step of leaf.path) {
      if (!isValueStep(step)) continue;
      holder = value;
      key = step.kind === 'field' ? step.field.key : (holder as unknown[]).length - 1;
      value = getOwn(holder, String(key));
    }
    if (entryKey !== undefined) [holder, key] = [value, entryKey];
    if (key === undefined) return;
    const places = this.byHolder.get(holder) ?? new Map<Key, Place>();
    this.byHolder.set(holder, places.set(key, place));
  }
}
