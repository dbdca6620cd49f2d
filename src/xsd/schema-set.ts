import { basename } from 'node:path';
import { positionAt } from '../codec/scan/position.js';
import type { Tree } from './tree.js';

export interface SchemaDocument {
  /** For messages: relative to the working directory. */
  readonly label: string;
  readonly source: Buffer;
  readonly root: Tree;
  /** Its includes, imports and redefines, and the documents that they lead to. */
  readonly links: Map<Tree, SchemaDocument>;
  /**
   * Whether the user named it, or named a WSDL whose messages it declares. The others are only
   * included or imported.
   */
  readonly isGiven: boolean;
}

export function attributeOf(tree: Tree, name: string): string | undefined {
  return tree.tag.attributes.find((attribute) => attribute.name === name)?.value;
}

export function locate(
  { label, source }: Pick<SchemaDocument, 'label' | 'source'>,
  tree: Tree,
): string {
  return `${label}:${positionAt(source, tree.tag.start).line}`;
}

export function schemaSetName([main]: readonly SchemaDocument[]): string {
  return basename(main.label)
    .replace(/\.(xsd|wsdl)$/i, '')
    .replace(/[^\w.-]/g, '_');
}
