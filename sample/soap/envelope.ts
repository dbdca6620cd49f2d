import type { Type } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { XmlElement, XmlRoot } from 'nestjs-xml';

const SOAP = { namespace: 'http://www.w3.org/2003/05/soap-envelope', prefix: 'env' };

export interface Envelope<T> {
  header?: string;
  body: { message: T };
}

/** Makes the class of a SOAP 1.2 envelope around one message. */
export function envelopeOf<T>(message: Type<T>, element: string): Type<Envelope<T>> {
  @ApiSchema({ name: `${message.name}Body` })
  class Body {
    @XmlElement(element)
    @ApiProperty({ type: message })
    message!: T;
  }

  @ApiSchema({ name: `${message.name}Envelope` })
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
