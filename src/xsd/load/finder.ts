import { basename, dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Catalogs, type CatalogEntry } from './catalog.js';
import { fileNamesOf, isFile, localPath } from './location.js';
import { filesNear, MAX_ENTRIES, type Nearby } from './nearby.js';
import { targetNamespaceOf } from './references.js';
import { completeSchemas } from './complete-schemas.js';
import { kindOf, readXmlFile, type XmlFile } from './xml-file.js';

/** What an include or an import asks for. */
export interface SchemaLink {
  /** The path of the file that asks. */
  readonly from: string;
  /** Its `file:line`. */
  readonly where: string;
  readonly location: string | undefined;
  readonly namespace: string;
  /** An included schema may have no namespace, and shares the one it has with other files. */
  readonly isInclude: boolean;
  /** A WSDL's own import may lead to either kind. */
  readonly kind: 'schema' | 'wsdl';
  /** The local names that the file that asks needs from the namespace. */
  readonly names: () => ReadonlySet<string>;
}

/** Finds the local file that a link means. It opens no connection. */
export class Finder {
  private readonly files = new Map<string, XmlFile>();
  private readonly catalogs: Catalogs;
  private readonly folders: string[];
  private readonly listings = new Map<string, Nearby>();
  private beside: Catalogs | undefined;

  constructor(
    private readonly given: readonly string[],
    catalogs: readonly string[],
  ) {
    this.catalogs = new Catalogs(catalogs);
    this.folders = [...new Set(given.map((path) => dirname(path)))];
  }

  read(path: string, where?: string): XmlFile {
    const file = this.files.get(path) ?? readXmlFile(path, where && `${where}: `);
    this.files.set(path, file);
    return file;
  }

  /** Where a catalog or the location itself says that the file is. */
  stated(wanted: SchemaLink): XmlFile | undefined {
    const { location, from, where, namespace } = wanted;
    const path = location && localPath(location, from);
    const ids = [location, path && pathToFileURL(path).href].filter(Boolean) as string[];
    const byLocation = (catalogs: Catalogs): CatalogEntry | undefined =>
      ids.map((id) => catalogs.find(id)).find(Boolean);
    // A rule that rewrites a site's URLs also matches its namespaces, which are not files.
    const byNamespace = (catalogs: Catalogs): CatalogEntry | undefined => {
      const entry = namespace && !wanted.isInclude ? catalogs.find(namespace) : undefined;
      return entry?.match === 'rewrite' && !isFile(localPath(entry.target, '') ?? '')
        ? undefined
        : entry;
    };
    let entry = byLocation(this.catalogs);
    if (!entry && path && isFile(path)) return this.read(path, where);
    entry ??= byNamespace(this.catalogs);
    if (!entry) {
      this.beside ??= Catalogs.in(this.folders);
      entry = byLocation(this.beside) ?? byNamespace(this.beside);
    }
    if (!entry) return undefined;
    const target = localPath(entry.target, '');
    const mapping = `${where}: ${entry.where} maps ${JSON.stringify(location ?? namespace)} to`;
    if (target && isFile(target)) return this.read(target, where);
    throw new Error(
      target
        ? `${mapping} ${relative('.', target)}, which is missing, and nothing is fetched. Save a copy there.`
        : `${mapping} ${entry.target}, which is not a local file, and nothing is fetched. Save a copy, and map it to that file.`,
    );
  }

  /** By file name, and then by namespace: each among the files given, and then beside them. */
  search(wanted: SchemaLink): XmlFile | undefined {
    const places = [this.given, this.near(wanted).paths].map((paths) =>
      paths.filter((path) => path !== wanted.from),
    );
    const searches = [
      ...places.map((paths) => () => this.byName(wanted, paths)),
      ...places.map((paths) => () => this.byNamespace(wanted, paths)),
    ];
    for (const search of searches) {
      const found = search();
      if (found.some(({ source }) => !source.equals(found[0].source)))
        throw new Error(
          `${wanted.where}: ${JSON.stringify(wanted.location ?? wanted.namespace)} could be any of these files, which differ: ${found.map(({ label }) => label).join(', ')}. Name the right one in a catalog.`,
        );
      if (found.length > 0) return found[0];
    }
    return undefined;
  }

  /** Says what was not found, and where to put it. */
  missing(wanted: SchemaLink): Error {
    const { location, namespace, from, where, kind } = wanted;
    const path = location && localPath(location, from);
    const [name] = fileNamesOf(location ?? namespace, kind === 'wsdl' ? '.wsdl' : '.xsd');
    const beside = join(dirname(from), name);
    const place = relative('.', isFile(beside) ? join(dirname(from), 'imported', name) : beside);
    const problem = path
      ? `cannot read ${relative('.', path)}, and found no file of that name or namespace nearby. Put it there`
      : location
        ? `${JSON.stringify(location)} is not a local file, and nothing is fetched. Save a copy as ${place}`
        : `no file has the schema of the namespace ${JSON.stringify(namespace)}, and nothing is fetched. Save a copy as ${place}`;
    const remarks = [
      `${where}: ${problem}, or name its place in a catalog.`,
      ...this.catalogs.skipped,
      ...(this.beside?.skipped ?? []),
      ...(this.near(wanted).isWhole ? [] : [`The search stopped after ${MAX_ENTRIES} files.`]),
    ];
    return new Error(remarks.join(' '));
  }

  private byName(wanted: SchemaLink, paths: readonly string[]): XmlFile[] {
    if (!wanted.location) return [];
    const names = fileNamesOf(wanted.location, wanted.kind === 'wsdl' ? '.wsdl' : '.xsd').map(
      folded,
    );
    return paths
      .filter((path) => names.includes(folded(basename(path))))
      .map((path) => this.read(path, wanted.where))
      .filter((file) => fits(file, wanted));
  }

  private byNamespace(wanted: SchemaLink, paths: readonly string[]): XmlFile[] {
    const needed = [...wanted.names()];
    if (wanted.isInclude || (!wanted.namespace && needed.length === 0)) return [];
    const extension = wanted.kind === 'wsdl' ? /\.(xsd|wsdl)$/i : /\.xsd$/i;
    const files = paths
      .filter((path) => extension.test(path) || this.given.includes(path))
      .flatMap((path) => this.ifReadable(path))
      .filter((file) => fits(file, wanted));
    return completeSchemas(files, needed, (path) => this.ifReadable(path));
  }

  /** A nearby file that nothing refers to may be broken, which is not an error. */
  private ifReadable(path: string): XmlFile[] {
    try {
      return [this.read(path)];
    } catch {
      return [];
    }
  }

  private near({ from }: SchemaLink): Nearby {
    const folder = dirname(from);
    const nearby = this.listings.get(folder) ?? filesNear([folder, ...this.folders]);
    this.listings.set(folder, nearby);
    return nearby;
  }
}

function fits({ root }: XmlFile, { kind, namespace, isInclude }: SchemaLink): boolean {
  const own = targetNamespaceOf(root);
  return ['schema', kind].includes(kindOf(root)) && (own === namespace || (isInclude && !own));
}

/** Schemas that were written on Windows or macOS may spell a name otherwise than the file has it. */
function folded(name: string): string {
  return name.normalize().toLowerCase();
}
