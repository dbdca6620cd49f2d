import { basename } from 'node:path';
import { positionAt } from '../codec/scan/position.js';
import type { Tree } from './tree.js';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

export interface SchemaDocument {
  /** For messages: relative to the working directory. */
  readonly label: string;
  readonly source: Buffer;
  readonly root: Tree;
  /** Its includes, imports and redefines, and the documents that they lead to. */
  readonly links: Map<Tree, SchemaDocument>;
}

export function attributeOf(tree: Tree, name: string): string | undefined {
  return tree.tag.attributes.find((attribute) => attribute.name === name)?.value;
}

export function locate({ label, source }: SchemaDocument, tree: Tree): string {
  return `${label}:${positionAt(source, tree.tag.start).line}`;
}

export function schemaSetName([main]: readonly SchemaDocument[]): string {
  return basename(main.label)
    .replace(/\.xsd$/i, '')
    .replace(/[^\w.-]/g, '_');
}
