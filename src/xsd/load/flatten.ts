import type { SchemaDocument } from '../schema-set.js';
import { asOneSchema } from './one-schema.js';

/** The set as UTF-8 files of one folder, by name, whose links point at each other. The main one is first. */
export function flattenSchemaSet(
  set: readonly SchemaDocument[],
  baseName: string,
): Record<string, string> {
  const documents = asOneSchema(set);
  const nameOf = (document: SchemaDocument): string => {
    const index = documents.indexOf(document);
    return `${baseName}${index ? `.${index}` : ''}.xsd`;
  };
  const files = documents.map((document) => {
    const { source, links } = document;
    let text = '';
    let from = 0;
    for (const [{ tag }, target] of links) {
      const original = source.toString('utf8', tag.start, tag.end).slice(1 + tag.name.length);
      const rest = original.replace(/(\s)schemaLocation\s*=\s*("[^"]*"|'[^']*')/, '$1');
      text += `${source.toString('utf8', from, tag.start)}<${tag.name} schemaLocation="${nameOf(target)}"${rest}`;
      from = tag.end;
    }
    text += source.toString('utf8', from);
    return [
      nameOf(document),
      text.trimStart().replace(/^(<\?xml[^>]*?encoding\s*=\s*["'])[^"']*/, '$1UTF-8'),
    ];
  });
  return Object.fromEntries(files) as Record<string, string>;
}
