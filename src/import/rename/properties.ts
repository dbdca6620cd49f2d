import { propertiesOf, type Dto, type Property } from '../classes/dto.js';
import { adviseClass } from './advice.js';
import { RenameError, type Rename } from './parse.js';
import { suggest } from './suggest.js';

/**
 * Changes all keys at once, so that two may be swapped.
 * @param classes by each name that a rename may call them
 */
export function renameProperties(
  renames: readonly Rename[],
  classes: ReadonlyMap<string, Dto>,
): void {
  const renamed = new Map<Property, Rename>();
  for (const rename of renames) {
    const property = propertyOf(rename, classes);
    const earlier = renamed.get(property);
    if (earlier) throw new RenameError(rename, `${earlier.text} already renames that property.`);
    renamed.set(property, rename);
  }
  for (const [property, { to }] of renamed) property.key = to;

  for (const dto of new Set(classes.values())) {
    const all = propertiesOf(dto);
    for (const property of all) {
      const rename = renamed.get(property);
      if (rename && all.some((other) => other !== property && other.key === property.key))
        throw new RenameError(rename, `${dto.name} would have two properties called ${rename.to}.`);
    }
  }
}

function propertyOf(rename: Rename, classes: ReadonlyMap<string, Dto>): Property {
  const { owner = '', from, to } = rename;
  const dto = classes.get(owner);
  if (!dto) {
    const advice = adviseClass(owner, [...classes.values()]) || suggest(owner, classes.keys());
    throw new RenameError(rename, `there is no class ${owner}.${advice}`);
  }
  for (let each: Dto | undefined = dto; each; each = each.base) {
    const property = each.properties.find(({ key }) => key === from);
    if (property && each === dto) return property;
    // Renaming it here would also change classes that the user did not name.
    if (property)
      throw new RenameError(
        rename,
        `${owner} inherits ${from}. Rename it for all subclasses with ${each.name}.${from}=${to}.`,
      );
  }
  if (from === 'xsiType') throw new RenameError(rename, 'xsiType has that name in every class.');
  const keys = propertiesOf(dto).map(({ key }) => key);
  throw new RenameError(rename, `${owner} has no property ${from}.${suggest(from, keys)}`);
}
