import {
  Catch,
  HttpException,
  Logger,
  type ArgumentsHost,
  type ExceptionFilter,
} from '@nestjs/common';
import { XmlReadError } from 'nestjs-xml';
import type { FaultCode, SoapVersion } from './versions.js';

export class SoapFault extends Error {
  constructor(
    readonly code: FaultCode,
    reason: string,
  ) {
    super(reason);
  }
}

interface Reply {
  status(status: number): { send(body: object): void };
}

/** Refusals that HTTP clients act on, so SOAP's own statuses do not replace them. */
const HTTP_STATUSES = [401, 403, 413, 415, 429];

@Catch()
export class FaultFilter implements ExceptionFilter {
  constructor(private readonly version: SoapVersion) {}

  catch(error: unknown, host: ArgumentsHost): void {
    const { code, message } = faultOf(error);
    const { status, body } = this.version.fault(code, message);
    const thrown = error instanceof HttpException ? error.getStatus() : status;
    const reply = host.switchToHttp().getResponse<Reply>();
    reply.status(HTTP_STATUSES.includes(thrown) ? thrown : status).send({ body });
  }
}

function faultOf(error: unknown): SoapFault {
  if (error instanceof SoapFault) return error;
  if (error instanceof HttpException && error.getStatus() < 500) {
    const { message = error.message } = error.getResponse() as { message?: string | string[] };
    const isOtherRoot = error.cause instanceof XmlReadError && error.cause.code === 'wrong-root';
    return new SoapFault(isOtherRoot ? 'VersionMismatch' : 'Sender', [message].flat().join('; '));
  }
  Logger.error(error, 'SOAP');
  return new SoapFault('Receiver', 'Internal server error');
}
