import { statedNodeType, type Schema, type XmlObject } from './schema.js';
import { definedOnly } from '../common/objects.js';

/** Adds to a schema's XML Object. A reference goes into `allOf`, as 3.0 ignores what is beside it. */
export function annotate(schema: Schema, xml: XmlObject): Schema {
  const merged = definedOnly({ ...schema.xml, ...definedOnly(xml) });
  if (Object.keys(merged).length === 0) return schema;
  const { $ref, ...rest } = schema;
  return {
    ...rest,
    ...($ref !== undefined && { allOf: [{ $ref }, ...(rest.allOf ?? [])] }),
    xml: merged,
  };
}

/** An XML Object in the words that every OpenAPI version accepts. */
export function portableXml(xml: XmlObject, isList: boolean): XmlObject {
  const { nodeType, namespace, ...rest } = xml;
  const portable: XmlObject =
    namespace === '' ? { ...rest, 'x-unqualified': true } : definedOnly({ ...rest, namespace });
  if (nodeType === undefined) return portable;
  if (nodeType === 'attribute') return { ...portable, attribute: true };
  if (nodeType === 'element') return isList ? { ...portable, wrapped: true } : portable;
  return { ...portable, 'x-nodeType': statedNodeType(xml) };
}
