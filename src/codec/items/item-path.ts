import { setupError } from '../../common/setup-error.js';
import { layoutOf, type Leaf } from '../../shape/layout.js';
import { contentOf, type Node, type Shape } from '../../shape/nodes.js';

/** The way to a list, from the inside of one element or from around the root. */
export interface ItemPath {
  /** The children that lead on. If there is no `inner`, they are the list's items. */
  readonly leaves: readonly Leaf[];
  readonly inner?: ItemPath;
}

/**
 * @param path property keys with dots between them, or nothing for the root list
 * @throws if it leads to no list whose items can be read one by one
 */
export function itemPathOf(shape: Shape, path: string | undefined, where: string): ItemPath {
  const allKeys = path === undefined ? [] : path.split('.');
  const refuse = (keysLeft: number, problem: string): Error => {
    const passed = allKeys.slice(0, allKeys.length - keysLeft).join('.');
    const subject = path === undefined ? 'the root' : `"${path}"`;
    const place = passed === (path ?? '') ? 'it' : passed ? `"${passed}"` : 'the root';
    return setupError(where, `${subject} cannot be streamed, as ${place} ${problem}.`);
  };

  /** @param passed the nodes since the last key, by which a list of itself is noticed */
  const follow = (content: Node, node: Node, keys: string[], passed: Node[]): ItemPath => {
    const { elements, markup } = layoutOf(content);
    const leavesOf = (nodes: Node[]): Leaf[] =>
      [...elements, ...markup].filter((leaf) => nodes.includes(leaf.node));
    if (passed.includes(node)) throw refuse(keys.length, `has no property "${keys[0]}"`);
    if (node.kind === 'element') {
      const inner = follow(node.content, node.content, keys, [...passed, node]);
      return { leaves: leavesOf([node]), inner };
    }
    if (node.kind === 'union') throw refuse(keys.length, 'is a union');
    if (node.kind === 'list') {
      if (node.positions.length > 0) throw refuse(keys.length, 'is a tuple');
      const items = membersOf(node.item, keys.length === 0);
      if (!items.every(({ kind }) => kind === 'element' || kind === 'markup'))
        throw refuse(
          keys.length,
          'has items that are not one element each. Only whole elements are streamed',
        );
      if (keys.length === 0) return { leaves: leavesOf(items) };
      return follow(content, node.item, keys, [...passed, node]);
    }

    const fields = node.kind === 'object' ? node.fields : [];
    const field = fields.find(({ key }) => key === keys[0]);
    // See `withAlias`. Items under the other name would stay in the document.
    if (field && fields.some((other) => other !== field && other.where === field.where))
      throw refuse(
        keys.length - 1,
        'has two names in XML, because of @Expose. Give it one, with @XmlElement or @XmlList',
      );
    if (field) return follow(content, field.node, keys.slice(1), []);
    const lists = fields.filter((each) => holdsList(each.node)).map(({ key }) => `"${key}"`);
    const problem = keys.length > 0 ? `has no property "${keys[0]}"` : 'is not a list of elements';
    const hint =
      lists.length > 0 ? `. It has the list${lists[1] ? 's' : ''} ${lists.join(', ')}` : '';
    throw refuse(keys.length, problem + hint);
  };
  return follow(shape.root, shape.root, allKeys, []);
}

/** @param opensChoices whether a flattened class that is only a choice counts as its alternatives */
function membersOf(node: Node, opensChoices: boolean): Node[] {
  if (node.kind === 'union') return node.members.flatMap((each) => membersOf(each.node, false));
  if (node.kind !== 'object' || !opensChoices || node.entries || node.fields.length === 0)
    return [node];
  const [{ choice }] = node.fields;
  const isChoice = node.fields.every(
    (field) => choice !== undefined && field.choice === choice && field.alias === undefined,
  );
  const members = node.fields.flatMap((field) => membersOf(field.node, false));
  return isChoice && members.every(({ kind }) => kind === 'element') ? members : [node];
}

function holdsList(node: Node): boolean {
  return contentOf(node).kind === 'list';
}
