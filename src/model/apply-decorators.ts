import { annotate } from '../shape/xml-object.js';
import { setupError } from '../common/setup-error.js';
import { isSchema, type Schema, type XmlObject } from '../shape/schema.js';
import { definedOnly } from '../common/objects.js';
import type { ListHints, PropertyHints } from './hints.js';

/** Says a property's XML decorators in OpenAPI's own words. */
export function applyHints(
  schema: Schema,
  { xml = {}, list, decorators }: Omit<PropertyHints, 'owner'>,
  where: string,
): Schema {
  const kinds = decorators.map((decorator) => (decorator === 'XmlList' ? 'XmlElement' : decorator));
  if (new Set(kinds).size > 1) {
    throw setupError(
      where,
      `it cannot be both ${decorators.map((each) => `@${each}`).join(' and ')}.`,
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
      throw setupError(where, '"key" is for a map, and this is a list.');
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
