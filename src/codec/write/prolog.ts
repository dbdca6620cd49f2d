import type { WriteOptions } from '../../options/write.js';
import type { ElementNode, Shape } from '../../shape/nodes.js';
import { charsetOf } from './charset.js';
import { escapeConstant } from './tag.js';

/** The declaration and the stylesheet instruction. */
export function prologOf(options: WriteOptions, stylesheet?: Shape['stylesheet']): string {
  const { declaration, standalone, pretty } = options;
  const charset = charsetOf(options.encoding);
  const lines: string[] = [];
  // Only the declaration can state `standalone`, or the encoding of a file that is saved without
  // its Content-Type.
  if (declaration !== false || standalone !== undefined || charset?.needsNoDeclaration === false) {
    const flag = standalone === undefined ? '' : ` standalone="${standalone ? 'yes' : 'no'}"`;
    lines.push(`<?xml version="1.0" encoding="${charset?.name ?? 'UTF-8'}"${flag}?>`);
  }
  if (stylesheet) {
    const { href, type } = stylesheet;
    const line = `<?xml-stylesheet href="${escapeConstant(href)}" type="${escapeConstant(type)}"?>`;
    // Unlike other instructions, this one allows character references in its values.
    lines.push(charset?.withReferences(line) ?? line);
  }
  return lines.map((line) => (pretty ? `${line}\n` : line)).join('');
}

/** A root's instructions and its DOCTYPE, which differ between the members of a union. */
export function linesBefore(root: ElementNode): string[] | undefined {
  const lines = [
    ...(root.instructions ?? []).map(({ target, text }) => `<?${target}${text && ` ${text}`}?>`),
    doctypeOf(root),
  ].filter((line) => line !== undefined);
  return lines.length > 0 ? lines : undefined;
}

function doctypeOf({ name, doctype }: ElementNode): string | undefined {
  if (!doctype) return undefined;
  const { systemId, publicId } = doctype;
  const kind = publicId === undefined ? 'SYSTEM' : `PUBLIC "${publicId}"`;
  const mark = systemId.includes('"') ? "'" : '"';
  return `<!DOCTYPE ${name.qualified} ${kind} ${mark}${systemId}${mark}>`;
}
