// A discriminator that XML ignores is carried by the name of its member's element.
import { expandedName } from './names.js';
import { setupError } from '../common/setup-error.js';
import { elementsOf, type Member, type Scalar } from './nodes.js';

/** Makes a member's element stand for the one value that its discriminator has. */
export function imply({ node, tags }: Member, key: string, scalar: Scalar, where: string): void {
  const elements = elementsOf(node);
  const refuse = (problem: string): Error =>
    setupError(where, `its discriminator "${key}" is ignored in XML, ${problem}`);
  if (elements.length === 0) throw refuse('so each member needs an element of its own.');
  const element = `<${elements[0].name.qualified}>`;
  if (tags.length !== 1)
    throw refuse(
      `so ${element} must stand for one value, but it stands for ${tags.length}. Give each member exactly one value in the discriminator's mapping.`,
    );
  const [tag] = tags;
  const value = scalar.enum ? scalar.enum.find((each) => String(each) === tag) : typed(tag, scalar);
  if (value === undefined)
    throw refuse(
      `and ${element} would stand for "${tag}", which the property's type does not allow. Give the discriminator a mapping.`,
    );
  for (const each of elements) each.implied = [...(each.implied ?? []), { key, value }];
}

function typed(tag: string, { type }: Scalar): string | number | boolean | undefined {
  const isNumber = type === 'number' || type === 'integer';
  const value = type === 'boolean' ? tag === 'true' : isNumber ? Number(tag) : tag;
  return String(value) === tag ? value : undefined;
}

/** @throws unless each member that goes by its name has a name and a value that no other has. */
export function checkImplied(members: readonly Member[], key: string, where: string): void {
  const names = (member: Member): string[] =>
    elementsOf(member.node).map(({ name }) => expandedName(name));
  for (const member of members.filter(({ node }) => elementsOf(node)[0]?.implied)) {
    const others = members.filter((other) => other !== member);
    const twin = elementsOf(member.node).find(({ name }) =>
      others.some((other) => names(other).includes(expandedName(name))),
    );
    if (twin) {
      throw setupError(
        where,
        `its discriminator "${key}" is ignored in XML, and two members are <${twin.name.qualified}>. Give each its own name with @XmlRoot, and give the union itself no name.`,
      );
    }
    if (others.some(({ tags }) => tags.includes(member.tags[0])))
      throw setupError(
        where,
        `two members have "${member.tags[0]}" as their "${key}". Give each member its own value.`,
      );
  }
}
