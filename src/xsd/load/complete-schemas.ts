import { basename } from 'node:path';
import { attributeOf } from '../schema-set.js';
import { childElements } from '../tree.js';
import { fileNamesOf, isFile, localPath } from './location.js';
import { linksOf } from './references.js';
import type { XmlFile } from './xml-file.js';

type Read = (path: string) => XmlFile[];

/**
 * Among the files of one namespace, those that declare all the needed names and that no other
 * includes.
 */
export function completeSchemas(
  files: readonly XmlFile[],
  needed: readonly string[],
  read: Read,
): XmlFile[] {
  const included = new Map(files.map((file) => [file, withIncludes(file, files, read)]));
  const parts = (file: XmlFile): XmlFile[] => included.get(file) as XmlFile[];
  // A file counts as declaring what its includes declare.
  const complete = files.filter((file) => {
    const own = parts(file);
    const declared = new Set(
      own.flatMap(({ root }) =>
        childElements(root).map((each) => attributeOf(each, 'name')?.trim()),
      ),
    );
    return needed.every((name) => declared.has(name));
  });
  const outermost = complete.filter(
    (file) =>
      !complete.some((other) => parts(other).includes(file) && !parts(file).includes(other)),
  );
  // Files that include each other are one schema.
  return outermost.filter(
    (file, at) => !outermost.slice(0, at).some((other) => parts(other).includes(file)),
  );
}

function withIncludes(file: XmlFile, others: readonly XmlFile[], read: Read): XmlFile[] {
  const found = new Set([file]);
  for (const { root, path: from } of found) {
    for (const link of linksOf(root).filter(({ tag }) => tag.local !== 'import')) {
      const location = attributeOf(link, 'schemaLocation')?.trim() ?? '';
      const path = localPath(location, from);
      const names = fileNamesOf(location, '.xsd');
      const included =
        path && isFile(path)
          ? read(path)
          : others.filter((other) => names.includes(basename(other.path)));
      for (const each of included) found.add(each);
    }
  }
  return [...found];
}
