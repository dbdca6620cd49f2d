export { verifyXmlDocument } from './verify-xml-document.js';
export { verifyXmlResponse, type XmlReply } from './verify-xml-response.js';
