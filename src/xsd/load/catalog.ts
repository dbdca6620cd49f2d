import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { attributeOf, locate } from '../schema-set.js';
import { childElements, type Tree } from '../tree.js';
import { isFile, localPath } from './location.js';
import { readXmlFile, type XmlFile } from './xml-file.js';

const CATALOG_NAMESPACE = 'urn:oasis:names:tc:entity:xmlns:xml:catalog';

type Match = 'exact' | 'rewrite' | 'suffix' | 'delegate' | 'next';

/** How each entry matches, and the attributes that hold its key and its target. */
const ENTRIES = new Map<string, [match: Match, key: string | undefined, target: string]>([
  ['system', ['exact', 'systemId', 'uri']],
  ['uri', ['exact', 'name', 'uri']],
  ['public', ['exact', 'publicId', 'uri']],
  ['rewriteSystem', ['rewrite', 'systemIdStartString', 'rewritePrefix']],
  ['rewriteURI', ['rewrite', 'uriStartString', 'rewritePrefix']],
  ['systemSuffix', ['suffix', 'systemIdSuffix', 'uri']],
  ['uriSuffix', ['suffix', 'uriSuffix', 'uri']],
  ['delegateSystem', ['delegate', 'systemIdStartString', 'catalog']],
  ['delegateURI', ['delegate', 'uriStartString', 'catalog']],
  ['delegatePublic', ['delegate', 'publicIdStartString', 'catalog']],
  ['nextCatalog', ['next', undefined, 'catalog']],
]);

export interface CatalogEntry {
  readonly match: Match;
  readonly key: string;
  /** An absolute URL. */
  readonly target: string;
  /** `file:line` */
  readonly where: string;
}

/** OASIS XML Catalogs, asked in turn. Tools differ on whether a schema is a system id or a URI, so both match. */
export class Catalogs {
  /** The further catalogs that were named and are not here. The standard says to go on without them. */
  readonly skipped = new Set<string>();
  private readonly entries = new Map<string, CatalogEntry[]>();

  constructor(private readonly files: readonly string[]) {
    for (const file of files) this.entriesOf(file);
  }

  /** The `catalog.xml` of each folder, unless it is a catalog of something else. */
  static in(folders: readonly string[]): Catalogs {
    const isOasis = (path: string): boolean =>
      readFileSync(path, 'latin1').replaceAll('\0', '').includes(CATALOG_NAMESPACE);
    const paths = folders.map((folder) => join(folder, 'catalog.xml'));
    return new Catalogs(paths.filter(isFile).filter(isOasis));
  }

  /**
   * The entry for a location or a namespace. The target of a rewrite rule has the rest of the id
   * added.
   */
  find(id: string, files = this.files, seen = new Set<string>()): CatalogEntry | undefined {
    const key = normalized(id);
    for (const file of files) {
      if (seen.has(file)) continue;
      seen.add(file);
      const longestFirst = (match: Match, test: (key: string) => boolean): CatalogEntry[] =>
        this.entriesOf(file)
          .filter((entry) => entry.match === match && test(entry.key))
          .sort((a, b) => b.key.length - a.key.length);
      const starts = (start: string): boolean => key.startsWith(start);
      const further = [...longestFirst('delegate', starts), ...longestFirst('next', starts)];
      const found =
        longestFirst('exact', (each) => each === key).at(0) ??
        longestFirst('rewrite', starts)
          .map((entry) => ({ ...entry, target: entry.target + key.slice(entry.key.length) }))
          .at(0) ??
        longestFirst('suffix', (end) => key.endsWith(end)).at(0) ??
        this.find(id, this.present(further), seen);
      if (found) return found;
    }
    return undefined;
  }

  private present(catalogs: readonly CatalogEntry[]): string[] {
    return catalogs.flatMap(({ target, where }) => {
      const path = localPath(target, '');
      if (path && isFile(path)) return [path];
      this.skipped.add(`${where} names the catalog ${target}, which is not a file here.`);
      return [];
    });
  }

  private entriesOf(path: string): CatalogEntry[] {
    let entries = this.entries.get(path);
    if (!entries) {
      const file = readXmlFile(path);
      const { local, namespace, name } = file.root.tag;
      if (local !== 'catalog' || namespace !== CATALOG_NAMESPACE)
        throw new Error(
          `${locate(file, file.root)}: <${name}> is not a <catalog> in the namespace ${CATALOG_NAMESPACE}.`,
        );
      this.entries.set(path, (entries = collect(file, file.root, pathToFileURL(file.path).href)));
    }
    return entries;
  }
}

function collect(file: XmlFile, tree: Tree, outerBase: string): CatalogEntry[] {
  const { local, namespace, name } = tree.tag;
  if (namespace !== CATALOG_NAMESPACE) return [];
  const where = locate(file, tree);
  const required = (attribute: string): string => {
    const value = attributeOf(tree, attribute);
    if (value === undefined)
      throw new Error(`${where}: <${name}> needs the attribute ${attribute}.`);
    return value;
  };
  const absolute = (url: string, base: string): string => {
    if (URL.canParse(url, base)) return new URL(url, base).href;
    throw new Error(`${where}: ${JSON.stringify(url)} is not a path or a URL.`);
  };
  const ownBase = attributeOf(tree, 'xml:base');
  const base = ownBase === undefined ? outerBase : absolute(ownBase, outerBase);
  const entry = ENTRIES.get(local);
  if (!entry) return childElements(tree).flatMap((child) => collect(file, child, base));
  const [match, key, target] = entry;
  return [
    {
      match,
      key: key ? normalized(required(key)) : '',
      target: absolute(required(target), base),
      where,
    },
  ];
}

/** Escapes an id, so that a space or an accented letter matches its percent-encoded form. */
function normalized(id: string): string {
  return id
    .trim()
    .replace(/[^!-~]+/g, encodeURIComponent)
    .replace(/%[0-9a-f]{2}/gi, (escape) => escape.toUpperCase());
}
