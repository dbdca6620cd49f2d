import type { Type } from '@nestjs/common';
import { XmlAttribute, XmlElement, XmlText } from 'nestjs-xml';

export type FaultCode = 'Sender' | 'Receiver' | 'MustUnderstand' | 'VersionMismatch';

/** All that differs between SOAP 1.1 and 1.2. */
export interface SoapVersion {
  name: string;
  mediaType: string;
  env: { namespace: string; prefix: string };
  /** The attribute that says whom a header block is for, and its values that mean this server. */
  role: { attribute: string; ours: string[] };
  faultBody: Type;
  fault(code: FaultCode, reason: string): { status: number; body: object };
}

const ENV_11 = { namespace: 'http://schemas.xmlsoap.org/soap/envelope/', prefix: 'env' };
const ENV_12 = { namespace: 'http://www.w3.org/2003/05/soap-envelope', prefix: 'env' };

class Soap11Fault {
  @XmlElement() faultcode!: string;
  @XmlElement() faultstring!: string;
}

class Soap11FaultBody {
  @XmlElement('Fault', ENV_11) fault!: Soap11Fault;
}

export const SOAP_11: SoapVersion = {
  name: 'Soap11',
  mediaType: 'text/xml',
  env: ENV_11,
  role: { attribute: 'actor', ours: ['http://schemas.xmlsoap.org/soap/actor/next'] },
  faultBody: Soap11FaultBody,
  fault(code, faultstring) {
    const name = code === 'Sender' ? 'Client' : code === 'Receiver' ? 'Server' : code;
    return { status: 500, body: { fault: { faultcode: `env:${name}`, faultstring } } };
  },
};

class Soap12Code {
  @XmlElement('Value', ENV_12) value!: string;
}

class Soap12Text {
  @XmlAttribute('xml:lang') lang!: string;
  @XmlText() value!: string;
}

class Soap12Reason {
  @XmlElement('Text', ENV_12) text!: Soap12Text;
}

class Soap12Fault {
  @XmlElement('Code', ENV_12) code!: Soap12Code;
  @XmlElement('Reason', ENV_12) reason!: Soap12Reason;
}

class Soap12FaultBody {
  @XmlElement('Fault', ENV_12) fault!: Soap12Fault;
}

export const SOAP_12: SoapVersion = {
  name: 'Soap12',
  mediaType: 'application/soap+xml',
  env: ENV_12,
  role: {
    attribute: 'role',
    ours: [`${ENV_12.namespace}/role/next`, `${ENV_12.namespace}/role/ultimateReceiver`],
  },
  faultBody: Soap12FaultBody,
  fault: (code, value) => ({
    status: code === 'Sender' ? 400 : 500,
    body: { fault: { code: { value: `env:${code}` }, reason: { text: { lang: 'en', value } } } },
  }),
};
