// libxml2 spells an element in a default namespace as `*[2]`, which tells a reader nothing. We rely on
// the inner module's accessors for a node's name, prefix and neighbours, to put the names back.
import type * as Inner from 'libxml2-wasm/lib/libxml2.mjs' with { 'resolution-mode': 'import' };

export const ELEMENT_NODE = 1;

/** Gives the paths of nodes in one document, such as `/order/line[2]/qty`. */
export class NamedPaths {
  /** By node. All children of a parent are added at once, so that each is looked at only once. */
  private readonly steps = new Map<number, string>();

  constructor(private readonly bindings: typeof Inner) {}

  of(node: number): string | undefined {
    const { XmlTreeCommonStruct: nodes } = this.bindings;
    const steps = this.bindings.xmlGetNodePath(node)?.split('/');
    if (!steps) return undefined;
    for (let at = steps.length - 1; at > 0; at--, node = nodes.parent(node))
      if (steps[at].startsWith('*')) steps[at] = this.stepOf(node);
    return steps.join('/');
  }

  private stepOf(node: number): string {
    if (!this.steps.has(node)) this.addChildren(this.bindings.XmlTreeCommonStruct.parent(node));
    return this.steps.get(node) as string;
  }

  private addChildren(parent: number): void {
    const { XmlTreeCommonStruct: nodes, XmlNodeStruct, XmlNsStruct } = this.bindings;
    const byName = new Map<string, number[]>();
    for (let child = nodes.children(parent); child !== 0; child = nodes.next(child)) {
      if (nodes.type(child) !== ELEMENT_NODE) continue;
      // An element with a prefix has another name in a path, and libxml2 counts those itself.
      const namespace = XmlNodeStruct.namespace(child);
      if (namespace !== 0 && XmlNsStruct.prefix(namespace)) continue;
      const name = nodes.name_(child);
      if (byName.get(name)?.push(child) === undefined) byName.set(name, [child]);
    }
    for (const [name, children] of byName)
      children.forEach((child, at) =>
        this.steps.set(child, children.length > 1 ? `${name}[${at + 1}]` : name),
      );
  }
}
