// With no discriminator, a reader tells a union's members of one name apart by what they hold. So
// open content, or an undeclared key, could make one member look like another, and be read as that
// member's property. The writer uses this to prevent that.
import { layoutOf, type Leaf } from '../../shape/layout.js';
import { expandedName } from '../../shape/names.js';
import type { ElementNode, Node, UnionNode } from '../../shape/nodes.js';
import { fieldOf } from '../leaves.js';
import { FIT_DEPTH } from '../select-member.js';

/** The other declarations that a reader could mistake the current element for. */
export class Lookalikes {
  readonly elements: readonly Leaf<ElementNode>[];
  private readonly below = new Map<ElementNode | Lookalikes, Lookalikes | undefined>();

  private constructor(
    private readonly contents: readonly Node[],
    private readonly depth: number,
  ) {
    this.elements = contents.flatMap((content) => layoutOf(content).elements);
  }

  /** `undefined` if each member has a name of its own. */
  static among(union: UnionNode): Lookalikes | undefined {
    const all = new Lookalikes([union], FIT_DEPTH + 1);
    const names = new Set(all.elements.map(({ node }) => expandedName(node.name)));
    return names.size < all.elements.length ? all : undefined;
  }

  /** The lookalikes for a child of the element. */
  inside(child: ElementNode): Lookalikes | undefined {
    if (!this.below.has(child)) {
      const contents = this.elements
        .filter(({ node }) => expandedName(node.name) === expandedName(child.name))
        .map(({ node }) => node.content)
        .filter((content) => content !== child.content);
      const isNeeded = this.depth > 0 && contents.length > 0;
      this.below.set(child, isNeeded ? new Lookalikes(contents, this.depth - 1) : undefined);
    }
    return this.below.get(child);
  }

  /** Combines these with the lookalikes of a union inside this one. */
  and(other: Lookalikes): Lookalikes | undefined {
    if (!this.below.has(other)) {
      const contents = [...this.contents, ...other.contents];
      this.below.set(other, this.depth > 0 ? new Lookalikes(contents, this.depth) : other);
    }
    return this.below.get(other);
  }

  /** Whether an element named as this key would be read as a property with another key. */
  renames(key: string): boolean {
    return this.elements.some((leaf) => leaf.node.name.local === key && fieldOf(leaf)?.key !== key);
  }
}
