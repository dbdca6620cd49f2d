import iconv from 'iconv-lite';

const ENCODING_NAME = /^[A-Za-z][\w.-]*$/;
/** iconv-lite knows these, but they are not character encodings that XML may use. */
export const NOT_CHARSETS = /^(base64|hex|binary|cesu8|utf7|utf7imap|unicode11utf7)$/;

/**
 * `ISO_8859-1:1987` becomes `iso88591`. iconv-lite is given only this form, so it uses the same
 * name that was checked.
 */
export function normalizeEncodingName(encoding: string): string {
  return encoding.toLowerCase().replace(/:\d{4}$|[^a-z0-9]/g, '');
}

/** Whether the charset is supported, and its name is valid in an XML declaration. */
export function isCharset(name: unknown): boolean {
  if (typeof name !== 'string' || !ENCODING_NAME.test(name)) return false;
  const id = normalizeEncodingName(name);
  return !NOT_CHARSETS.test(id) && !(id in Object.prototype) && iconv.encodingExists(id);
}
