import type { Type } from '@nestjs/common';
import { definedOnly } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import { toName } from '../shape/names.js';
import { isSchema, type Schema, type XmlObject } from '../shape/schema.js';
import { annotate } from '../shape/xml-object.js';
import { exposedName } from '../unpromised/class-transformer/expose.js';
import { propertyMetadata, schemaName } from '../unpromised/swagger/metadata.js';
import { hasDefaults, withWrapper } from './class-defaults.js';
import {
  declarationOrder,
  propertyHints,
  rootHints,
  type ListHints,
  type PropertyHints,
} from './hints.js';

/** Puts a class's properties in their order, and writes its XML decorators as XML Objects. */
export function applyDecorators(generated: Schema, type: Type): Schema {
  const root = rootHints(type);
  const byName = new Map(Object.entries(generated.properties ?? {}));
  const declared = declarationOrder(type);
  // An inherited order may name properties that a mapped type has dropped.
  const unknownKey = root?.order?.find((key) => !declared.includes(key));
  if (unknownKey !== undefined && root?.orderedBy === type) {
    throw setupError(
      `${type.name}.${unknownKey}`,
      '@XmlRoot has it in "order", but it is not a declared property. Correct its spelling, or give it @ApiProperty().',
    );
  }
  const properties = new Map<string, Schema>();
  for (const key of new Set([...(root?.order ?? []), ...declared])) {
    const name = publishedKey(type, key);
    const property = byName.get(name);
    if (!property) continue;
    const own = propertyHints(type, key);
    const hints = root?.defaults.wrapLists ? withWrapper(property, own) : own;
    const copy = Object.fromEntries(Object.entries(property)) as Schema;
    const hinted = hints ? applyHints(copy, hints, `${type.name}.${key}`) : copy;
    const alias = hints || hasDefaults(root) ? exposedName(type, key) : undefined;
    const isFree = alias !== undefined && !byName.has(alias);
    properties.set(name, isFree ? annotate(hinted, { 'x-alias': alias }) : hinted);
  }
  for (const [name, property] of byName) if (!properties.has(name)) properties.set(name, property);
  const schema = { ...generated, properties: Object.fromEntries(properties) };
  return root
    ? annotate(schema, { ...root.xml, name: root.xml.name ?? toName(schemaName(type)) })
    : schema;
}

/** The name that Swagger gives to a property, which `@ApiProperty({ name })` may change. */
export function publishedKey(type: Type, key: string): string {
  return (propertyMetadata(type, key).name as string | undefined) ?? key;
}

/** Writes a property's XML decorators as XML Objects. */
function applyHints(
  schema: Schema,
  { xml = {}, list, decorators }: Omit<PropertyHints, 'owner'>,
  where: string,
): Schema {
  const kinds = decorators.map((decorator) => (decorator === 'XmlList' ? 'XmlElement' : decorator));
  if (new Set(kinds).size > 1) {
    throw setupError(
      where,
      `it cannot be both ${decorators.map((each) => `@${each}`).join(' and ')}. Keep one of them.`,
    );
  }
  const isList = schema.type === 'array' && !xml['x-list'];
  if (!list && !(isList && kinds[0] === 'XmlElement')) return annotate(schema, xml);

  const { 'x-choice': choice, ...elementXml } = xml;
  const hints: ListHints = list ?? { wrapperXml: {}, itemXml: {} };
  const itemXml = { ...elementXml, ...hints.itemXml };
  const name = typeof hints.wrapper === 'string' ? hints.wrapper : undefined;
  const outer = {
    'x-choice': choice,
    ...(hints.wrapper ? { name, ...hints.wrapperXml } : pickChoice(hints.wrapperXml)),
  };
  if (isList) {
    if (itemXml['x-key'] !== undefined)
      throw setupError(where, '"key" is for a map, and this is a list. Remove "key".');
    const items = annotateItems(isSchema(schema.items) ? schema.items : {}, itemXml);
    return annotate({ ...schema, items }, { ...outer, wrapped: hints.wrapper ? true : undefined });
  }

  const isMap = schema.type === 'object' && !schema.properties && !schema.allOf;
  if (!isMap || (!schema.additionalProperties && itemXml['x-key'] === undefined)) {
    throw setupError(
      where,
      '@XmlList needs a list or a map. Give its type, as in @ApiProperty({ type: [String] }).',
    );
  }
  if (itemXml.name !== undefined && itemXml['x-key'] === undefined) {
    throw setupError(
      where,
      'a map whose entries share one name needs "key", the attribute for their keys.',
    );
  }
  const values = annotate(
    isSchema(schema.additionalProperties) ? schema.additionalProperties : {},
    itemXml,
  );
  return annotate(
    { ...schema, additionalProperties: values },
    hints.wrapper ? outer : { ...outer, 'x-nodeType': 'none' },
  );
}

function pickChoice(xml: XmlObject): XmlObject {
  return definedOnly({ 'x-choice': xml['x-choice'] });
}

/** In a list of lists the name is the inner list's, and how to write a value is its items'. */
function annotateItems(items: Schema, xml: XmlObject): Schema {
  if (items.type !== 'array' || !isSchema(items.items) || xml['x-list'])
    return annotate(items, xml);
  const { name, ...forValues } = xml;
  const { namespace, prefix } = xml;
  return annotate(
    { ...items, items: annotateItems(items.items, forValues) },
    { name, namespace, prefix },
  );
}
