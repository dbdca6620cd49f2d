import { INVALID_CHARACTERS } from '../../shape/names.js';
import type { ElementNode } from '../../shape/nodes.js';

/**
 * Constant markup, encoded once and copied eight bytes at a time. Each eight are held as a double.
 * That is safe because only a NaN may change its bits when copied, and valid UTF-8 is never a NaN.
 */
export class Tag {
  readonly length: number;
  readonly words: number[] = [];

  constructor(readonly markup: string) {
    this.length = Buffer.byteLength(markup);
    const bytes = Buffer.alloc(this.length + 16);
    bytes.write(markup);
    for (let at = 0; at < Math.max(this.length, 16); at += 8)
      this.words.push(bytes.readDoubleLE(at));
  }
}

export interface Tags {
  /** `<name`, with its declarations. */
  readonly start: Tag;
  /** `</name>` */
  readonly end: Tag;
  /** A map's key, for an element that carries it in an attribute. */
  readonly key?: { readonly attribute: Tag; readonly value: string };
}

export function startOf(element: ElementNode, name: string = element.name.qualified): string {
  const constants = [...element.constants].map(
    ([key, value]) => ` ${key}="${escapeConstant(value)}"`,
  );
  return `<${name}${constants.join('')}`;
}

export function tagsOf(element: ElementNode, name: string = element.name.qualified): Tags {
  return { start: new Tag(startOf(element, name)), end: new Tag(`</${name}>`), key: undefined };
}

export function withKey(tags: Tags, attribute: Tag, value: string): Tags {
  return { start: tags.start, end: tags.end, key: { attribute, value } };
}

const REFERENCES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
};

export function reference(character: string): string {
  return REFERENCES[character] ?? `&#${character.charCodeAt(0)};`;
}

/** Escapes a text from the schema, for use in an attribute or an element. */
export function escapeConstant(text: string): string {
  return text.replace(INVALID_CHARACTERS, '\uFFFD').replace(/[&<>"\t\n\r]/g, reference);
}
