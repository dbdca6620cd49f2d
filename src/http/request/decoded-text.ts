import { BadRequestException } from '@nestjs/common';
import { decode } from '../../codec/read/decode.js';
import type { Request } from '../core/exchange.js';

/**
 * What is to be read of a body that the app's parser has made a string of. That parser goes by the
 * charset parameter or its own default, never by XML's declaration, and puts U+FFFD for bad bytes.
 *
 * @throws a 400 if the characters may not be those that were sent
 */
export function checkDecoded(
  text: string,
  { headers }: Request,
  charset: string | undefined,
): string | Buffer {
  const bytes = Buffer.from(text);
  if (bytes.length === text.length) return text;
  const isPlain = (headers['content-encoding'] ?? 'identity') === 'identity';
  const sent = isPlain ? headers['content-length'] : undefined;
  // It was decoded as UTF-8 with no loss, so these are the bytes that were sent.
  if (Number(sent) === bytes.length) return charset === undefined ? bytes : text;
  if (text.includes('\uFFFD')) throw wronglyDecoded();
  // A known length that differs means a mark, or a default charset that the app has chosen.
  if (charset === undefined && sent === undefined && !decode(bytes).equals(bytes))
    throw wronglyDecoded();
  return text;
}

export function wronglyDecoded(): Error {
  return new BadRequestException(
    'The body was decoded before its XML was read, and characters were lost. Send it as valid UTF-8, or name its encoding in the charset parameter of Content-Type',
  );
}
