import { definedOnly } from '../common/objects.js';
import type { RootOption } from '../options/root.js';
import { toName } from '../shape/names.js';
import { isSchema, type Schema, type Schemas, type XmlObject } from '../shape/schema.js';
import { stateNames } from '../shape/state-names.js';
import { kindOf, Viewer } from '../shape/view.js';
import { annotate, portableXml } from '../shape/xml-object.js';
import { withNamesAndOrder } from './names-and-order.js';

export function applyRoot(schema: Schema, root: RootOption | undefined): Schema {
  if (root === undefined) return schema;
  const { item, ...xml } = typeof root === 'string' ? { name: root, item: undefined } : root;
  const named = annotate(schema, portableXml(xml, false));
  return isSchema(named.items) ? { ...named, items: annotate(named.items, { name: item }) } : named;
}

/** The schema of a route's XML media type. */
export function rootSchema(
  data: Schema,
  schemas: Schemas,
  root: RootOption | undefined,
  unnamed: string,
  where: string,
): Schema {
  return withNamesAndOrder(namedRoot(data, schemas, root, unnamed, where), schemas);
}

/**
 * Swagger UI shows an XML example as it is only for a named
 * object or a named, wrapped array, so any other root is described as an object that carries its
 * real schema in `x-value`.
 */
export function namedRoot(
  data: Schema,
  schemas: Schemas,
  root: RootOption | undefined,
  unnamed: string,
  where: string,
): Schema {
  const schema = applyRoot(data, root);
  const viewer = new Viewer(schema, schemas, '3.1.0');
  const view = viewer.view([schema], where);
  const kind = kindOf(view);
  const name = view.xml.name ?? (kind === 'array' ? 'items' : toName(view.component ?? unnamed));

  if (kind === 'array') {
    const items = viewer.view(view.items, where);
    const isNamed = items.xml.name !== undefined || items.members !== undefined;
    const itemXml: XmlObject = isNamed ? {} : { name: toName(items.component ?? 'item') };
    const list = isSchema(schema.items)
      ? { ...schema, items: annotate(schema.items, itemXml) }
      : schema;
    const named = stateNames(list, schemas, where);
    return annotate({ ...named, type: 'array' }, { name, wrapped: true });
  }
  const named = stateNames(schema, schemas, where);
  if (kind === 'object') return view.xml.name ? named : annotate(named, { name });
  if (kind !== 'scalar') {
    const { oneOf, anyOf, discriminator } = named;
    const members = view.members?.map((member) => viewer.view([member], where));
    // An untyped root that nobody names is a reply's.
    const isAnonymous =
      members?.every((member) => !member.component && !member.xml.name) ?? unnamed === 'request';
    return {
      type: 'object',
      ...(kind === 'union' && definedOnly({ oneOf, anyOf, discriminator })),
      xml: { name, 'x-value': isAnonymous ? annotate(named, { name }) : named },
    };
  }
  const { namespace, prefix } = view.xml;
  const value = annotate({ ...data, xml: undefined }, { 'x-nodeType': 'text' });
  return annotate(
    { type: 'object', properties: { value } },
    { name, namespace, prefix, 'x-value': annotate(named, { name }) },
  );
}
