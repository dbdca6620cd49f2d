import { isName } from './names.js';
import type { Scalar } from './nodes.js';

/** Whether the text is a qualified name, or a list of them, whose prefix must stay bound. */
export function holdsQNames({ type, format, members }: Scalar): boolean {
  return type === 'list' ? members[0].format === 'qname' : type === 'string' && format === 'qname';
}

/** The prefix, which may be empty, and the local part. Nothing if it is no qualified name. */
export function splitQName(text: string): [prefix: string, local: string] | undefined {
  const colon = text.indexOf(':');
  const [prefix, local] = [text.slice(0, Math.max(colon, 0)), text.slice(colon + 1)];
  return isName(local) && (colon < 0 || isName(prefix)) ? [prefix, local] : undefined;
}

/** What stands before a value's first colon, and so may be a prefix. */
export function leadingWord(text: string): string {
  return text.slice(0, Math.max(text.indexOf(':'), 0));
}
