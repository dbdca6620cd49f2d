import type { QName, XsdNode } from '../../xsd/components/xsd-node.js';
import type { SimpleType } from '../types/simple-types.js';

/** An attribute or an element of an example. */
export interface ExampleNode {
  readonly name: QName;
  /** The declaration, wildcard or reference in the schema that it was made for. */
  readonly use: XsdNode;
  /** Its declaration, where an element's `xs:key`, `xs:unique` and `xs:keyref` are. */
  readonly declaration: XsdNode;
  readonly attributes: readonly ExampleNode[];
  readonly children: readonly ExampleNode[];
  /** The type that `xsi:type` names. */
  readonly type?: QName;
  readonly isNil?: boolean;
  /** Set if the text may be changed to any other value of this type. */
  readonly textType?: SimpleType;
  /** The namespace of the text's prefix, if it is a QName that has one. */
  readonly textNamespace?: string;
  text?: string;
}

/** Why a part of the schema has no example. An optional part that has none is left out. */
export class Failure {
  constructor(
    readonly node: XsdNode,
    readonly reason: string,
  ) {}
}

/** An element and all the elements in it, in document order. */
export function elementsIn(element: ExampleNode): ExampleNode[] {
  return [element, ...element.children.flatMap(elementsIn)];
}

export function nodesIn(element: ExampleNode): ExampleNode[] {
  return elementsIn(element).flatMap((each) => [each, ...each.attributes]);
}
