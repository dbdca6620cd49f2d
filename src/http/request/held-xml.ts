import type { Readable } from 'node:stream';
import { DEFAULT_STREAM_SIZE, type Limits } from '../../options/limits.js';
import {
  nodeRequest,
  rawResponse,
  type ParsedBody,
  type Reply,
  type Request,
} from '../core/exchange.js';
import type { CheckKeys } from './poisoning.js';
import { maxSentSize, tooLarge } from './read-bytes.js';
import { checkCoding } from './decompress.js';
import { IncomingBody } from './incoming-body.js';

/** A streamed route's XML, set aside until the handler asks for it. */
export interface HeldXml {
  /** Absent if another parser has read it. */
  readonly incoming: IncomingBody | undefined;
  readonly streamSize: number;
  /** On Express, a JSON parser that comes later may still change it. */
  bodySize: number;
  readonly checkKeys: CheckKeys | undefined;
  readonly copiedBytes: Buffer | undefined;
}

const held = new WeakMap<ParsedBody, HeldXml>();

export function heldXmlOf(parsed: ParsedBody | undefined): HeldXml | undefined {
  return parsed && held.get(parsed);
}

/** Takes the place of parsing, and reads nothing. @throws the 413 or 415 that the headers show */
export function holdXml(
  request: Request,
  reply: Reply,
  parsed: ParsedBody,
  { bodySize, streamSize = DEFAULT_STREAM_SIZE }: Limits & { bodySize: number },
  { stream, checkKeys, copiedBytes }: Partial<HeldXml> & { stream: Readable | undefined },
): void {
  const raw = nodeRequest(request);
  const incoming =
    stream &&
    new IncomingBody(raw, rawResponse(reply), stream, streamSize, parsed.route.payload.where);
  if (Number(raw.headers['content-length']) > maxSentSize(raw, streamSize))
    throw tooLarge(streamSize);
  if (incoming) checkCoding(incoming);
  held.set(parsed, { incoming, streamSize, bodySize, checkKeys, copiedBytes });
}
