import type { Type } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { XmlElement, XmlRoot } from 'nestjs-xml';

const SOAP = { namespace: 'http://www.w3.org/2003/05/soap-envelope', prefix: 'env' };

export interface Envelope<Body> {
  header?: string;
  body: Body;
}

/**
 * Makes the class of the SOAP 1.2 envelopes of one operation. It serves both the request and the
 * response, as an XSD can give `<Envelope>` only one type.
 */
export function envelopeOf(operation: string, request: Type, response: Type): Type {
  @ApiSchema({ name: `${operation}Body` })
  class Body {
    @XmlElement(operation)
    @ApiProperty({ type: request, writeOnly: true })
    request?: object;

    @XmlElement(`${operation}Response`)
    @ApiProperty({ type: response, readOnly: true })
    response?: object;
  }

  @ApiSchema({ name: `${operation}Envelope` })
  @XmlRoot('Envelope', SOAP)
  class SoapEnvelope {
    @XmlElement('Header', { ...SOAP, raw: true })
    @ApiPropertyOptional()
    header?: string;

    @XmlElement('Body', SOAP)
    body!: Body;
  }
  return SoapEnvelope;
}
