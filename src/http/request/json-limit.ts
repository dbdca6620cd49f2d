import { UnsupportedMediaTypeException } from '@nestjs/common';
import { DEFAULT_BODY_SIZE } from '../../options/limits.js';
import type { Endpoint } from '../core/endpoint.js';
import { exchangeOf, type Reply, type Request } from '../core/exchange.js';
import { codingOf } from './content-encoding.js';
import { heldXmlOf } from './held-xml.js';
import { tooLarge } from './read-bytes.js';

/** What the app has set for JSON on this request's route. */
export interface JsonLimits {
  readonly jsonLimit?: number;
  /** `false` if the app refuses compressed JSON. */
  readonly inflates?: boolean;
}

export function sizeLimit(bodySize: number | undefined, { jsonLimit }: JsonLimits): number {
  return bodySize ?? jsonLimit ?? DEFAULT_BODY_SIZE;
}

export function compressionRefusal(request: Request, { inflates }: JsonLimits): Error | undefined {
  return inflates === false && codingOf(request) !== 'identity'
    ? new UnsupportedMediaTypeException(
        'This server takes no compressed bodies. Send the body uncompressed, with no Content-Encoding',
      )
    : undefined;
}

/** For XML that was read before JSON's limits were known. @throws the 413 */
export function applyJsonLimitsLate(
  request: Request,
  reply: Reply,
  { rules }: Endpoint,
  size: number,
  json: JsonLimits,
): void {
  const limit = sizeLimit(rules?.limits.bodySize, json);
  const parsed = exchangeOf(reply)?.parsed;
  const held = heldXmlOf(parsed);
  if (held) held.bodySize = limit;
  else if (size > limit) throw tooLarge(limit);
  const refusal = compressionRefusal(request, json);
  if (!refusal || !parsed) return;
  parsed.refusal = refusal;
  request.body = {};
}

export function warnOfUnknownLimit({ route, rules, warnings }: Endpoint): void {
  if (rules?.limits.bodySize !== undefined) return;
  const where = route.body?.payload.where ?? '';
  warnings.once(
    'unknown-json-limit',
    where,
    () =>
      `The size limit for JSON sent to ${where} cannot be seen, so XML bodies may get a different limit. This happens when the JSON parser is wrapped in a function of your own. Set limits.bodySize, on the module or on @ApiXmlBody.`,
  );
}
