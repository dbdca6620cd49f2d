// What `@XmlRoot` says of all its properties is written on each of them, as a standard XML Object.
import { setupError } from '../common/setup-error.js';
import { toName } from '../shape/names.js';
import {
  isSchema,
  statedNodeType,
  type Schema,
  type Schemas,
  type XmlObject,
} from '../shape/schema.js';
import { needsName } from '../shape/state-names.js';
import { mapSubschemas } from '../shape/subschemas.js';
import { kindOf, Viewer, type View } from '../shape/view.js';
import { annotate } from '../shape/xml-object.js';
import type { ClassDefaults, PropertyHints, RootHints } from './hints.js';
import { spell } from './naming.js';

/** A property's hints under `wrapLists`, which gives a wrapper to a list that does not say otherwise. */
export function withWrapper(
  property: Schema,
  hints: PropertyHints | undefined,
): Omit<PropertyHints, 'owner'> | undefined {
  const { decorators = ['XmlList'], list = { wrapperXml: {}, itemXml: {} } } = hints ?? {};
  const xml = { ...property.xml, ...hints?.xml };
  const isOpen =
    property.type === 'array' &&
    !xml['x-ignore'] &&
    (list.wrapper ?? xml.wrapped ?? statedNodeType(xml) ?? xml['x-list']) === undefined;
  return isOpen ? { ...hints, decorators, list: { ...list, wrapper: true } } : hints;
}

/** Gives each property the name and the namespace that its class asks for, unless it has its own. */
export function applyClassDefaults(
  schema: Schema,
  root: RootHints | undefined,
  schemas: Schemas,
  className: string,
): Schema {
  if (!root || !hasDefaults(root)) return schema;
  const { namespace, prefix } = root.xml;
  if (root.defaults.qualifyChildren && !namespace)
    throw setupError(className, '"qualifyChildren" needs a namespace in @XmlRoot.');
  const home = root.defaults.qualifyChildren ? { namespace, prefix } : {};
  const viewer = new Viewer(schema, schemas, '3.1.0');
  return mapSubschemas(schema, {
    properties: (property, key) => {
      const defaults = new PropertyDefaults(viewer, root.defaults, home, `${className}.${key}`);
      const name = spell(key, root.defaults.naming);
      return defaults.fill(property, 'property', key, name === key ? undefined : name);
    },
  });
}

export function hasDefaults(root: RootHints | undefined): boolean {
  return Object.values(root?.defaults ?? {}).some(Boolean);
}

type Role = 'property' | 'item';

/** Fills in what one property does not say for itself. */
class PropertyDefaults {
  constructor(
    private readonly viewer: Viewer,
    private readonly defaults: ClassDefaults,
    private readonly home: XmlObject,
    private readonly where: string,
  ) {}

  /** @param name what to call it, if not what it would be called anyway */
  fill(schema: Schema, role: Role, key: string, name: string | undefined): Schema {
    const view = this.viewer.view([schema], this.where);
    const stated = statedNodeType(view.xml);
    if (stated === 'text' || stated === 'cdata' || view.own['x-ignore']) return schema;
    if (stated === 'none') return this.entries(schema);
    if (stated === 'attribute') return annotate(schema, { name: view.own.name ?? name });
    if (kindOf(view) === 'array' && !view.xml['x-list']) {
      const isWrapped = stated === 'element' || role === 'item';
      const list = this.items(schema, view, isWrapped, key, isWrapped ? undefined : name);
      return isWrapped ? this.element(list, view, view.xml.name ?? name) : list;
    }
    const members = (view.members ?? []).map((member) => this.viewer.view([member], this.where));
    const isByMember =
      view.own.name === undefined &&
      members.some(({ xml }) => xml.name ?? statedNodeType(xml)) &&
      !needsName(this.viewer, view, { role, name: key, where: this.where });
    if (isByMember) {
      const keyword = schema.oneOf ? 'oneOf' : 'anyOf';
      return mapSubschemas(schema, {
        [keyword]: (member: Schema) => this.fill(member, 'item', key, name),
      });
    }
    const ownName = role === 'item' ? view.xml.name : view.own.name;
    return this.element(this.entries(schema), view, ownName === undefined ? name : undefined);
  }

  private element(schema: Schema, view: View, name: string | undefined): Schema {
    return annotate(schema, { name, ...(!hasNamespace(view.xml) && this.home) });
  }

  private items(
    list: Schema,
    view: View,
    isWrapped: boolean,
    key: string,
    name: string | undefined,
  ): Schema {
    const { naming, wrapLists } = this.defaults;
    // An unwrapped list's namespace is its items'.
    const home = !isWrapped && hasNamespace(view.xml) ? {} : this.home;
    const defaults = new PropertyDefaults(this.viewer, this.defaults, home, this.where);
    const fillItem = (item: Schema): Schema => {
      if (!isWrapped || !wrapLists) return defaults.fill(item, 'item', key, name);
      const itemView = this.viewer.view([item], this.where);
      const type = kindOf(itemView) === 'object' ? itemView.component : undefined;
      return defaults.fill(item, 'item', key, type ? toName(type) : spell('item', naming));
    };
    return mapSubschemas(list, { items: fillItem, prefixItems: fillItem });
  }

  /** A map's keys are data, so only entries that share a name are the class's to qualify. */
  private entries(map: Schema): Schema {
    const values = map.additionalProperties;
    if (!isSchema(values) || values.xml?.['x-key'] === undefined) return map;
    const view = this.viewer.view([values], this.where);
    const name = view.own.name ?? spell('entry', this.defaults.naming);
    return { ...map, additionalProperties: this.element(values, view, name) };
  }
}

function hasNamespace(xml: XmlObject): boolean {
  return (
    (xml.namespace ?? xml.prefix ?? xml['x-unqualified']) !== undefined || /:/.test(xml.name ?? '')
  );
}
