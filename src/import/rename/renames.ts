import type { Dto } from '../classes/dto.js';
import { adviseClass, adviseProperty } from './advice.js';
import { lacksCapital, parseRename, RenameError, type Rename } from './parse.js';
import { renameProperties } from './properties.js';
import { suggest } from './suggest.js';

/**
 * Applies `--rename`. A name is replaced only after it was handed out and stays taken, so no other
 * name depends on a rename.
 */
export class Renames {
  private readonly ofProperties: Rename[] = [];
  private readonly ofExports = new Map<string, Rename>();
  /** The name in the file for each name that was handed out. */
  private readonly exports = new Map<string, string>();
  /** The rename that decided each new name. */
  private readonly causes = new Map<string, Rename>();
  /** What to write instead, for each old name that is an element's or a property's. */
  private readonly advice = new Map<string, string>();

  constructor(texts: readonly string[] = []) {
    for (const rename of texts.map(parseRename)) {
      const earlier = this.ofExports.get(rename.from);
      if (rename.owner !== undefined) this.ofProperties.push(rename);
      else if (!earlier) this.ofExports.set(rename.from, rename);
      else throw new RenameError(rename, `${earlier.text} already renames ${rename.from}.`);
    }
  }

  applyTo(dtos: readonly Dto[]): void {
    // The advice must have the old names, so it is made before any of them changes.
    for (const [name, rename] of this.ofExports) {
      const forProperty = adviseProperty(rename, dtos);
      if (lacksCapital(rename.to))
        throw new RenameError(
          rename,
          `the name of a class or type starts with a capital.${forProperty || ' To rename a property, write Class.old=new.'}`,
        );
      this.advice.set(name, adviseClass(name, dtos) || forProperty);
    }
    const byOldName = dtos.map((dto) => [dto.name, dto] as const);
    const byNewName = dtos.map((dto) => [this.nameOf(dto.name), dto] as const);
    this.refuseClashes([]);
    // Where a swap makes a name mean two classes, the old meaning wins.
    renameProperties(this.ofProperties, new Map([...byNewName, ...byOldName]));

    for (const dto of dtos) if (this.losesXmlName(dto)) dto.xmlName = dto.name;
    for (const [name, dto] of byNewName) dto.name = name;
  }

  /** What the file calls an exported class, type or constant. */
  nameOf(name: string): string {
    const rename = this.ofExports.get(name);
    return this.record(name, rename?.to ?? name, rename);
  }

  /** What the file calls an enumeration's list of values, which follows the name of its type. */
  listNameOf(list: string, type: string): string {
    const rename = this.ofExports.get(type);
    if (!rename || this.ofExports.has(list)) return this.nameOf(list);
    return this.record(list, `${rename.to}Values`, rename);
  }

  /**
   * Call it once the file is printed, as enumerations get their names on the way.
   * @param internal what the file imports, or declares and does not export
   */
  check(internal: readonly string[]): void {
    for (const [name, rename] of this.ofExports)
      if (!this.exports.has(name))
        throw new RenameError(
          rename,
          `there is no class or type ${name}.${this.advice.get(name) || suggest(name, this.exports.keys())}`,
        );
    this.refuseClashes(internal);
  }

  /**
   * Used alone, a class with no root element is written under its own name. If a base has to state
   * its old name, so do the subclasses, which would inherit it.
   */
  private losesXmlName(dto: Dto): boolean {
    const lineage: Dto[] = [];
    for (let each: Dto | undefined = dto; each; each = each.base) lineage.push(each);
    return (
      lineage.every(({ root }) => !root) && lineage.some(({ name }) => this.ofExports.has(name))
    );
  }

  private record(old: string, name: string, cause: Rename | undefined): string {
    this.exports.set(old, name);
    if (cause && name !== old) this.causes.set(name, cause);
    return name;
  }

  private refuseClashes(internal: readonly string[]): void {
    for (const [name, cause] of this.causes) {
      const holders = [...this.exports].filter(([, each]) => each === name).map(([old]) => old);
      if (holders.length > 1)
        throw new RenameError(cause, `${holders.join(' and ')} would both be called ${name}.`);
      if (internal.includes(name))
        throw new RenameError(cause, `the file imports or declares another ${name}.`);
    }
  }
}
