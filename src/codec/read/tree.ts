import type { Handler, StartTag } from './tokenizer.js';

export interface Tree {
  readonly tag: StartTag;
  readonly children: (Tree | Characters)[];
  /** The offset just past the element. */
  end: number;
}

export interface Characters {
  readonly text: string;
  readonly cdata: boolean;
}

/** Keeps one element whole, for the cases that cannot be decided as it streams by. */
export class TreeBuilder implements Handler {
  /** Set once the element has closed. */
  tree: Tree | undefined;
  private readonly stack: Tree[] = [];

  open(tag: StartTag): void {
    const tree: Tree = { tag, children: [], end: tag.end };
    this.stack.at(-1)?.children.push(tree);
    this.stack.push(tree);
  }

  text(text: string, cdata: boolean): void {
    this.stack.at(-1)?.children.push({ text, cdata });
  }

  close(end: number): void {
    const tree = this.stack.pop() as Tree;
    tree.end = end;
    if (this.stack.length === 0) this.tree = tree;
  }
}

export function childElements(tree: Tree): Tree[] {
  return tree.children.filter((child) => 'tag' in child);
}

export function textOf(tree: Tree): string {
  return tree.children.map((child) => ('tag' in child ? textOf(child) : child.text)).join('');
}
