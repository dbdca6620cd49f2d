import { annotate, portableXml } from './xml-object.js';
import { isPortableName, localPart } from './names.js';
import { isSchema, statedNodeType, type Schema, type Schemas } from './schema.js';
import { mapSubschemas } from './subschemas.js';
import { kindOf, Viewer, type View } from './view.js';

const SCALARS = new Set<unknown>(['string', 'number', 'integer', 'boolean']);

interface Position {
  readonly role: 'property' | 'item' | 'other';
  readonly name?: string;
  readonly where: string;
  /** Leaves a reference alone where OpenAPI 3.0 and 3.1 read it rightly. */
  readonly isSparing?: boolean;
  /** What earlier members of an `allOf` say of the same value. */
  readonly inherited?: readonly Schema[];
}

/**
 * Writes down the names that a reference would otherwise bring. OpenAPI 3.0 would name a property
 * after its class's XML name and 3.2 after the class, and decorators cannot know the version, so
 * the schema has to mean the same in all of them.
 */
export function pinNames(schema: Schema, schemas: Schemas, where: string): Schema {
  return pin(new Viewer(schema, schemas, '3.1.0'), schema, { role: 'other', where });
}

/** As `pinNames`, but for a component: JSON shares it, and generators take `allOf` for a new type. */
export function pinNamesSparingly(schema: Schema, schemas: Schemas, where: string): Schema {
  return pin(new Viewer(schema, schemas, '3.1.0'), schema, {
    role: 'other',
    where,
    isSparing: true,
  });
}

function pin(viewer: Viewer, original: Schema, place: Position): Schema {
  if (!isSchema(original)) return original;
  const { where, isSparing } = place;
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
  const isSpared =
    isSparing &&
    schema.$ref !== undefined &&
    (view.xml.name ?? place.name) === place.name &&
    !view.members;
  if (!isSpared && needsName(viewer, view, place)) schema = annotate(schema, { name: place.name });
  if (isList) schema = pinItems(viewer, schema, view, place);

  const other: Position = { role: 'other', where, isSparing };
  const pinOther = (member: Schema): Schema => pin(viewer, member, other);
  const { allOf = [] } = schema;
  return mapSubschemas(schema, {
    properties: (property, key) => {
      const all = view.properties.get(key) ?? [];
      const inherited = all.slice(0, Math.max(all.lastIndexOf(property), 0));
      const at = `${where}.${key}`;
      return pin(viewer, property, {
        role: 'property',
        name: key,
        where: at,
        inherited,
        isSparing,
      });
    },
    additionalProperties: pinOther,
    allOf: (part, at) => pin(viewer, part, { ...other, inherited: allOf.slice(0, Number(at)) }),
    oneOf: pinOther,
    anyOf: pinOther,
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

function pinItems(viewer: Viewer, list: Schema, view: View, place: Position): Schema {
  const stated = statedNodeType(view.xml);
  const isWrapped = stated === 'element' || place.role === 'item';
  const name =
    stated === 'text' || stated === 'cdata' || view.xml['x-list']
      ? undefined
      : isWrapped && view.xml.name
        ? localPart(view.xml.name)
        : place.name;
  const pinItem = (item: Schema, inherited?: Schema[]): Schema => {
    // OpenAPI gives an unwrapped list's namespace no effect, which nobody who writes one means.
    const { namespace, prefix } =
      isWrapped || item.xml?.namespace !== undefined ? {} : (list.xml ?? {});
    return pin(viewer, annotate(item, { namespace, prefix }), {
      role: 'item',
      name,
      where: place.where,
      isSparing: place.isSparing,
      inherited,
    });
  };
  return mapSubschemas(list, {
    items: (item) => pinItem(item, view.items.slice(0, -1)),
    prefixItems: (item) => pinItem(item),
  });
}
