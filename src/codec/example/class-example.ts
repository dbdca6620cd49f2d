import { contentOf, type Node } from '../../shape/nodes.js';
import { XmlReadError } from '../errors.js';
import { readDocument } from '../read/reader.js';

/**
 * Reads the XML example that an element's class declares. `undefined` if it has none, or if the
 * example does not fit: the element has another name here, or the class was edited or extended.
 */
export function classExampleOf(root: Node): unknown {
  const content = contentOf(root);
  if (root.kind !== 'element' || content.kind !== 'object' || typeof content.example !== 'string')
    return undefined;
  try {
    const shape = { root, prefixes: new Map<string, Set<string>>(), dialect: {} };
    const data = readDocument(shape, Buffer.from(content.example), undefined, { strict: true });
    const isWhole = content.fields.every(
      ({ key, required, node }) => !required || node.kind === 'text' || key in Object(data),
    );
    return isWhole ? data : undefined;
  } catch (error) {
    if (error instanceof XmlReadError) return undefined;
    throw error;
  }
}
