import iconv from 'iconv-lite';
import { toUtf8 } from '../read/decode.js';
import { encodingOf, tellsEncoding, type Encoding } from '../read/encoding.js';

const NOTHING = Buffer.alloc(0);
/** No encoding has a character of more than four bytes. */
const MAX_UNFINISHED = 3;

/**
 * Converts a document to valid UTF-8 with no byte-order mark, in chunks that may end anywhere. It
 * holds back an unfinished character itself, as iconv-lite's own streams can lose text after one.
 */
export class ChunkDecoder {
  /** Set once a chunk has had invalid bytes. What came before those was still returned. */
  problem: string | undefined = undefined;
  private encoding: Encoding | undefined = undefined;
  private pending: Buffer = NOTHING;

  constructor(private readonly charset: string | undefined) {}

  /**
   * Returns whole characters, perhaps in the chunk's own memory.
   *
   * @throws XmlReadError if the encoding is unknown, or cannot be the one that is named
   */
  write(chunk: Buffer, isLast: boolean): Buffer {
    let bytes = this.pending.length > 0 ? Buffer.concat([this.pending, chunk]) : chunk;
    if (!this.encoding) {
      if (!isLast && !tellsEncoding(bytes)) return (this.keep(bytes, 0), NOTHING);
      this.encoding = encodingOf(bytes, this.charset);
      bytes = bytes.subarray(this.encoding.markLength);
    }
    const end = bytes.length - (isLast ? 0 : unfinishedLength(bytes, this.encoding.name));
    this.keep(bytes, end);
    const { valid, isWhole } = toUtf8(bytes.subarray(0, end), this.encoding);
    if (!isWhole) this.problem = this.encoding.problem;
    return valid;
  }

  /** It makes a copy, as a source may use its memory again for the next chunk. */
  private keep(bytes: Buffer, from: number): void {
    this.pending = from < bytes.length ? Buffer.from(bytes.subarray(from)) : NOTHING;
  }
}

/** How many bytes at the end are only the start of a character. */
function unfinishedLength(bytes: Buffer, encoding: string): number {
  if (encoding === 'utf8') return unfinishedUtf8(bytes);
  if (/^(utf32|ucs4)/.test(encoding)) return bytes.length % 4;
  if (/^(utf16|ucs2)/.test(encoding)) {
    const odd = bytes.length % 2;
    const high = bytes[bytes.length - odd - (encoding.endsWith('be') ? 2 : 1)];
    return high >= 0xd8 && high <= 0xdb ? odd + 2 : odd;
  }
  for (let length = 0; length <= Math.min(MAX_UNFINISHED, bytes.length); length++) {
    const decoder = iconv.getDecoder(encoding);
    decoder.write(bytes.subarray(0, bytes.length - length));
    if (!decoder.end()) return length;
  }
  return 0;
}

function unfinishedUtf8(bytes: Buffer): number {
  for (let length = 1; length <= Math.min(MAX_UNFINISHED, bytes.length); length++) {
    const byte = bytes[bytes.length - length];
    if (byte >= 0x80 && byte < 0xc0) continue;
    const needed = byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : byte >= 0xc0 ? 2 : 1;
    return needed > length ? length : 0;
  }
  return 0;
}
