// TypeDoc does not see the comments on the items of an array, so the compiler's parser reads these.
import { readFileSync } from 'node:fs';
import ts from 'typescript';

/** A table of the codes in one list. Each paragraph of a code's comment fills one column. */
export function codeTable(path, list, columns) {
  const file = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
  const declaration = file.statements
    .flatMap((statement) => statement.declarationList?.declarations ?? [])
    .find(({ name }) => name.text === list);
  if (!declaration) throw new Error(`${path} has no list named ${list}.`);

  const rows = declaration.initializer.expression.elements.map((code) => {
    const paragraphs = paragraphsAbove(code);
    if (paragraphs.length !== columns.length)
      throw new Error(
        `${path}: the code ${code.text} needs a comment with a paragraph for each of: ${columns.join(', ')}.`,
      );
    return [`\`${code.text}\``, ...paragraphs.map((text) => text.replaceAll('|', '\\|'))];
  });
  const header = ['Code', ...columns];
  return [header, header.map(() => '-'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function paragraphsAbove(node) {
  const [, comment = ''] = /\/\*\*([^]*?)\*\//.exec(node.getFullText()) ?? [];
  return comment
    .replace(/^ *\*/gm, '')
    .split('\n\n')
    .map((text) => text.replace(/\s+/g, ' ').trim())
    .filter(Boolean);
}
