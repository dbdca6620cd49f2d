import { isPortableName, localPart } from './names.js';
import { isSchema, statedNodeType, type Schema, type Schemas } from './schema.js';
import { mapSubschemas } from './subschemas.js';
import { kindOf, Viewer, type View } from './view.js';
import { annotate, portableXml } from './xml-object.js';

const SCALARS = new Set<unknown>(['string', 'number', 'integer', 'boolean']);

interface Position {
  readonly role: 'property' | 'item' | 'other';
  readonly name?: string;
  readonly where: string;
  /** Leaves a reference alone where OpenAPI 3.0 and 3.1 read it rightly. */
  readonly keepsReferences?: boolean;
  /** What earlier members of an `allOf` say of the same value. */
  readonly inherited?: readonly Schema[];
}

/**
 * Writes down the names that a reference would otherwise bring. OpenAPI 3.0 would name a property
 * after its class's XML name and 3.2 after the class, and decorators cannot know the version, so
 * the schema has to mean the same in all of them.
 */
export function stateNames(schema: Schema, schemas: Schemas, where: string): Schema {
  return stateIn(new Viewer(schema, schemas, '3.1.0'), schema, { role: 'other', where });
}

/** As `stateNames`, but for a component: JSON shares it, and generators take `allOf` for a new type. */
export function stateComponentNames(schema: Schema, schemas: Schemas, where: string): Schema {
  return stateIn(new Viewer(schema, schemas, '3.1.0'), schema, {
    role: 'other',
    where,
    keepsReferences: true,
  });
}

function stateIn(viewer: Viewer, original: Schema, place: Position): Schema {
  if (!isSchema(original)) return original;
  const { where, keepsReferences } = place;
  if (
    SCALARS.has(original.type) &&
    !original.xml &&
    !place.inherited?.length &&
    !(original.$ref ?? original.allOf ?? original.oneOf ?? original.anyOf)
  )
    return original;
  const view = viewer.view([...(place.inherited ?? []), original], where);
  const isList = kindOf(view) === 'array';
  let schema: Schema = { ...original };
  if (schema.xml) schema = annotate({ ...schema, xml: undefined }, portableXml(schema.xml, isList));
  if (schema.xml === undefined) delete schema.xml;

  if (isList && place.role === 'item' && !statedNodeType(view.xml) && !view.xml['x-list']) {
    schema = annotate(schema, { wrapped: true });
  }
  const isKept =
    keepsReferences &&
    schema.$ref !== undefined &&
    (view.xml.name ?? place.name) === place.name &&
    !view.members;
  if (!isKept && needsName(viewer, view, place)) schema = annotate(schema, { name: place.name });
  if (isList) schema = stateItems(viewer, schema, view, place);

  const other: Position = { role: 'other', where, keepsReferences };
  const stateOther = (member: Schema): Schema => stateIn(viewer, member, other);
  const { allOf = [] } = schema;
  return mapSubschemas(schema, {
    properties: (property, key) => {
      const all = view.properties.get(key) ?? [];
      const inherited = all.slice(0, Math.max(all.lastIndexOf(property), 0));
      const at = `${where}.${key}`;
      return stateIn(viewer, property, {
        role: 'property',
        name: key,
        where: at,
        inherited,
        keepsReferences,
      });
    },
    additionalProperties: stateOther,
    allOf: (part, at) => stateIn(viewer, part, { ...other, inherited: allOf.slice(0, Number(at)) }),
    oneOf: stateOther,
    anyOf: stateOther,
  });
}

/** Whether it must be told to go by its key, as a reference would bring another name. */
export function needsName(viewer: Viewer, view: View, { role, name, where }: Position): boolean {
  if (role === 'other' || name === undefined || !isPortableName(name) || view.own.name)
    return false;
  if (view.own['x-ignore']) return false;
  if (['text', 'cdata', 'none'].includes(statedNodeType(view.xml) ?? '')) return false;
  if (!view.members) return view.component !== undefined && (role === 'property' || !view.xml.name);

  // A union goes by its members' names when they all have one, and nothing else tells them apart.
  const classes = view.members
    .map((member) => viewer.view([member], where))
    .filter((member) => member.component);
  const tag = view.keywords.discriminator?.propertyName;
  const isTagged =
    role === 'property' &&
    tag !== undefined &&
    ![view, ...classes].some(
      ({ properties }) => viewer.view(properties.get(tag) ?? [], where).own['x-ignore'],
    );
  return (
    classes.length > 0 &&
    (isTagged || !classes.every((member) => member.xml.name || statedNodeType(member.xml)))
  );
}

function stateItems(viewer: Viewer, list: Schema, view: View, place: Position): Schema {
  const stated = statedNodeType(view.xml);
  const isWrapped = stated === 'element' || place.role === 'item';
  const name =
    stated === 'text' || stated === 'cdata' || view.xml['x-list']
      ? undefined
      : isWrapped && view.xml.name
        ? localPart(view.xml.name)
        : place.name;
  const stateItem = (item: Schema, inherited?: Schema[]): Schema => {
    // OpenAPI gives an unwrapped list's namespace no effect, which nobody who writes one means.
    const { namespace, prefix } =
      isWrapped || item.xml?.namespace !== undefined ? {} : (list.xml ?? {});
    return stateIn(viewer, annotate(item, { namespace, prefix }), {
      role: 'item',
      name,
      where: place.where,
      keepsReferences: place.keepsReferences,
      inherited,
    });
  };
  return mapSubschemas(list, {
    items: (item) => stateItem(item, view.items.slice(0, -1)),
    prefixItems: (item) => stateItem(item),
  });
}
