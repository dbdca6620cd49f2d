export { XmlReadError, XmlWriteError } from './codec/errors.js';
export type { XmlItemStream } from './codec/items/item-stream.js';
export { createXmlCodec, type XmlCodec } from './create-xml-codec.js';
export type { XmlCodecOptions } from './options/codec.js';
export type { XmlListOptions, XmlPropertyOptions } from './options/property.js';
export type { XmlRootOptions } from './options/root.js';
export { ParseXmlPipe } from './decorators/parse-xml.pipe.js';
export {
  XmlAttribute,
  XmlElement,
  XmlIgnore,
  XmlList,
  XmlText,
} from './decorators/property.decorators.js';
export { ApiXmlBody, ApiXmlResponse, XmlNegotiated } from './decorators/route.decorators.js';
export { XmlItems } from './decorators/xml-items.decorator.js';
export { XmlRoot } from './decorators/xml-root.decorator.js';
export type { XmlModuleOptions } from './options/module.js';
export { rawXml, xml2jsDocument } from './http/reply/ready-xml.js';
export { XmlInterceptor } from './http/xml.interceptor.js';
export { withXml } from './openapi/with-xml.js';
export type { ApiXmlBodyOptions, ApiXmlResponseOptions } from './options/route.js';
export { swaggerUiPlugin } from './page/index.js';
export { XmlModule } from './xml.module.js';
