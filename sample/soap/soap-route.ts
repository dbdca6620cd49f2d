import {
  applyDecorators,
  HttpCode,
  UseFilters,
  ValidationPipe,
  type PipeTransform,
  type Type,
} from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { DOMParser } from '@xmldom/xmldom';
import { ApiXmlBody, ApiXmlResponse, XmlElement, XmlRoot } from 'nestjs-xml';
import { FaultFilter, SoapFault } from './fault.filter.js';
import type { SoapVersion } from './versions.js';

export interface SoapMessage<T> {
  header?: string;
  body: T;
}

/** Makes a POST route take and give envelopes of one version, and answer errors with Faults. */
export function SoapRoute(version: SoapVersion, request: Type, reply: Type): MethodDecorator {
  const only = { formats: ['xml'], mediaTypes: [version.mediaType] } as const;
  return applyDecorators(
    HttpCode(200),
    ApiXmlBody({ type: envelope(version, request), ...only }),
    ApiXmlResponse({ type: envelope(version, reply), ...only }),
    ApiXmlResponse({ status: 'default', type: envelope(version, version.faultBody), ...only }),
    UseFilters(new FaultFilter(version)),
  );
}

/** For `@Body()`: checks the header, and gives the validated content of the Body. */
export function openEnvelope<T>(version: SoapVersion, request: Type<T>): PipeTransform {
  const validation = new ValidationPipe({ whitelist: true, forbidNonWhitelisted: true });
  return {
    transform({ header, body }: Partial<SoapMessage<object>>): Promise<T> {
      if (header) refuseMandatoryBlocks(version, header);
      if (!body || Object.keys(body).length !== 1)
        throw new SoapFault('Sender', 'The Body must hold one operation of this service');
      return validation.transform(body, { type: 'body', metatype: request }) as Promise<T>;
    },
  };
}

/** This service understands no header block. Pass over those that yours does. */
function refuseMandatoryBlocks({ env, role }: SoapVersion, header: string): void {
  const document = new DOMParser().parseFromString(`<Header>${header}</Header>`, 'text/xml');
  for (const block of document.documentElement?.children ?? []) {
    const attribute = (name: string): string =>
      block.getAttributeNS(env.namespace, name)?.trim() ?? '';
    const isOurs = ['', ...role.ours].includes(attribute(role.attribute));
    if (isOurs && ['1', 'true'].includes(attribute('mustUnderstand'))) {
      const name = `{${block.namespaceURI ?? ''}}${block.localName}`;
      throw new SoapFault('MustUnderstand', `The header ${name} is not understood`);
    }
  }
}

function envelope({ name, env }: SoapVersion, content: Type): Type {
  @ApiSchema({ name: `${content.name}In${name}` })
  @XmlRoot('Envelope', env)
  class Envelope {
    @XmlElement('Header', { ...env, raw: true })
    @ApiPropertyOptional()
    header?: string;

    @XmlElement('Body', env)
    @ApiProperty({ type: content })
    body!: unknown;
  }
  return Envelope;
}
