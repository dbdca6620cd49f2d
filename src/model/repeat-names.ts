// A client generator looks for an element's name and namespace on the property alone: not on the
// class around it, nor behind a reference. `x-restated` keeps the copies from overruling their source.
import { definedOnly } from '../common/objects.js';
import { statedNodeType, type Schema, type Schemas, type XmlObject } from '../shape/schema.js';
import { mapSubschemas } from '../shape/subschemas.js';
import { kindOf, Viewer, type View } from '../shape/view.js';
import { annotate } from '../shape/xml-object.js';

/** Copies onto each element of a class the name and the namespace that it has from elsewhere. */
export function repeatNames(component: Schema, schemas: Schemas, where: string): Schema {
  const viewer = new Viewer(component, schemas, '3.1.0');

  const children = (schema: Schema, inherited: string | undefined): Schema =>
    mapSubschemas(schema, {
      items: (item) => element(item, inherited, true),
      properties: (property) => element(property, inherited, false),
    });

  const element = (schema: Schema, inherited: string | undefined, isItem: boolean): Schema => {
    const view = viewer.view([schema], where);
    const stated = statedNodeType(view.xml);
    if ((stated ?? 'element') !== 'element' || view.own['x-ignore'] || view.members) return schema;
    const isUnwrapped = kindOf(view) === 'array' && !view.xml['x-list'] && !stated;
    if (isUnwrapped) return children(schema, inherited);
    const copies = definedOnly({
      name: isItem && view.own.name === undefined ? view.xml.name : undefined,
      ...namespaceOf(view, inherited),
    });
    const keys = Object.keys(copies);
    const inside = children(schema, defaultIn(view.xml, inherited));
    return keys.length > 0 ? annotate(inside, { ...copies, 'x-restated': keys }) : inside;
  };

  return children(component, defaultIn(component.xml ?? {}, undefined));
}

function namespaceOf({ own, xml }: View, inherited: string | undefined): XmlObject {
  if (own.namespace !== undefined || xml['x-unqualified']) return {};
  if (xml.namespace === undefined) return hasPrefix(xml) ? {} : { namespace: inherited };
  return { namespace: xml.namespace, prefix: own.prefix === undefined ? xml.prefix : undefined };
}

/** The default namespace inside an element. */
function defaultIn(xml: XmlObject, inherited: string | undefined): string | undefined {
  if (xml['x-unqualified']) return undefined;
  return hasPrefix(xml) ? inherited : (xml.namespace ?? inherited);
}

function hasPrefix({ prefix, name = '' }: XmlObject): boolean {
  return Boolean(prefix) || name.includes(':');
}
