import { BadRequestException } from '@nestjs/common';
import { decode } from '../../codec/read/decode.js';
import type { Request } from '../core/exchange.js';
import { codingOf } from './content-encoding.js';

/**
 * Checks a body that the app's text parser has decoded, and gives the text or the bytes to read. That
 * parser goes by the charset parameter or its own default, never by XML's declaration, and puts
 * U+FFFD for bad bytes.
 *
 * @param sent the bytes that it decoded, if they were seen
 * @throws a 400 if the characters may not be those that were sent
 */
export function checkDecodedText(
  text: string,
  request: Request,
  charset: string | undefined,
  sent: Buffer | undefined,
): string | Buffer {
  const bytes = Buffer.from(text);
  if (bytes.length === text.length || (sent && decodesTo(bytes, sent, charset))) return text;
  const isUncompressed = codingOf(request) === 'identity';
  const length = sent?.length ?? (isUncompressed ? request.headers['content-length'] : undefined);
  // It was decoded as UTF-8 with no loss, so these are the bytes that were sent.
  if (sent ? sent.equals(bytes) : Number(length) === bytes.length)
    return charset === undefined ? bytes : text;
  if (text.includes('\uFFFD')) throw wronglyDecoded();
  // A known length that differs means a byte-order mark, or a default charset that the app has chosen.
  if (charset === undefined && length === undefined && !decodesTo(bytes, bytes))
    throw wronglyDecoded();
  return text;
}

function decodesTo(utf8: Buffer, sent: Buffer, charset?: string): boolean {
  try {
    return decode(sent, charset).equals(utf8);
  } catch {
    return false;
  }
}

export function wronglyDecoded(): Error {
  return new BadRequestException(
    'The server decoded the body before its XML was read, and may have changed characters. Send it as valid UTF-8, uncompressed and with a Content-Length, or name its encoding in the charset parameter of Content-Type. The server can avoid this by keeping the body as bytes',
  );
}
