import { XML_NAMESPACE, XSD_NAMESPACE } from '../../shape/names.js';
import { parseTree } from '../tree.js';
import type { XmlFile } from './xml-file.js';

/** Many schemas import the `xml:` attributes from w3.org, which we never contact. */
const XML_XSD = `<xs:schema xmlns:xs="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
  <xs:attribute name="lang" type="xs:string"/>
  <xs:attribute name="space" type="xs:NCName"/>
  <xs:attribute name="base" type="xs:anyURI"/>
  <xs:attribute name="id" type="xs:ID"/>
  <xs:attributeGroup name="specialAttrs">
    <xs:attribute ref="xml:base"/><xs:attribute ref="xml:lang"/>
    <xs:attribute ref="xml:space"/><xs:attribute ref="xml:id"/>
  </xs:attributeGroup>
</xs:schema>`;

export function xmlNamespaceSchema(): XmlFile {
  const source = Buffer.from(XML_XSD);
  return { path: 'xml.xsd', label: 'xml.xsd', source, original: source, root: parseTree(source) };
}
