// TypeDoc's model of the library, and the few questions that the reference asks of it.
import { Application, Comment, TSConfigReader } from 'typedoc';

/** The files that users import, by the name that TypeDoc gives each. */
const ENTRIES = { index: 'src/index.ts', testing: 'src/testing/index.ts' };

/** Gives the exports, and a map by name that also has the types that options are made of. */
export async function readApi() {
  const typedoc = await Application.bootstrap(
    {
      entryPoints: [...Object.values(ENTRIES), 'src/options/*.ts'],
      excludePrivate: true,
      skipErrorChecking: true,
      sort: ['source-order'],
      disableSources: true,
      readme: 'none',
      logLevel: 'Error',
      // Without this, TypeDoc turns a default in plain words into a block of code.
      jsDocCompatibility: { defaultTag: false },
    },
    [new TSConfigReader()],
  );
  const project = await typedoc.convert();
  if (!project || typedoc.logger.hasErrors()) throw new Error('TypeDoc could not read src.');
  const declarationsOf = (modules) =>
    modules
      .flatMap(({ children }) => children)
      .map((each) => each.getTargetReflectionDeep?.() ?? each);
  const entries = Object.keys(ENTRIES).map((name) => project.getChildByName(name));
  return {
    exports: declarationsOf(entries),
    byName: new Map(declarationsOf(project.children).map((each) => [each.name, each])),
  };
}

export function descriptionOf(reflection) {
  const text = Comment.combineDisplayParts(reflection.comment?.summary);
  if (!text)
    throw new Error(`${reflection.getFriendlyFullName()} has no description in its JSDoc.`);
  return text;
}

/** The text of a tag such as `@example`, or `''`. */
export function tagOf(reflection, tag) {
  return Comment.combineDisplayParts(reflection.comment?.getTag(tag)?.content);
}

/** The alternatives of a type, with the aliases of unions looked up, as no user can import those. */
export function alternativesOf(type) {
  if (type.type === 'union') return type.types.flatMap(alternativesOf);
  const aliased = type.type === 'reference' && type.reflection?.type;
  return aliased ? alternativesOf(aliased) : (listedValues(type) ?? [type]);
}

/** For `(typeof VALUES)[number]`. */
function listedValues({ objectType }) {
  const list = objectType?.queryType?.reflection?.type;
  return list && (list.target?.elements ?? alternativesOf(list.elementType));
}

/** The properties of an object type. Any other type has none. */
export function propertiesOf(type) {
  if (type.type === 'intersection') return type.types.flatMap(propertiesOf);
  return (type.declaration ?? type.reflection)?.children ?? [];
}
