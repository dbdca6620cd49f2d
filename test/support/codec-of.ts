import { ApiProperty } from '@nestjs/swagger';
import { createXmlCodec, XmlElement, XmlRoot } from 'nestjs-xml';

/** The codec of `<r>`, a class `Row` whose one property `v` has these options and this schema. */
export function codecOf(options, schema, decorator: any = XmlElement) {
  @XmlRoot('r')
  class Row {}
  Reflect.defineMetadata('design:type', Object, Row.prototype, 'v');
  ApiProperty(schema)(Row.prototype, 'v');
  decorator(options)(Row.prototype, 'v');
  return createXmlCodec<any>(Row);
}

export const doc = (text) => `<r><v>${text}</v></r>`;
