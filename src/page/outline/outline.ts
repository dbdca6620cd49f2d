import { formatOf } from '../../common/media-type.js';
import { buildShape } from '../../shape/build.js';
import type { Shape } from '../../shape/nodes.js';
import type { Schema, Schemas } from '../../shape/schema.js';
import { at } from '../../unpromised/swagger-ui/json.js';
import type { SchemaTab } from '../../unpromised/swagger-ui/schema-tab.js';
import type { Component, React } from '../../unpromised/swagger-ui/system.js';
import { rowsOfShape } from './rows.js';
import { outlineView, type Link } from './view.js';

const shapes = new WeakMap<Schema, Shape | undefined>();

/** The outline for a Schema tab, if the tab is of XML that its schema describes. */
export function outlineFor(tab: SchemaTab, react: React): Component<object> | undefined {
  if (formatOf(tab.mediaType) !== 'xml') return undefined;
  if (!shapes.has(tab.schema)) shapes.set(tab.schema, shapeOf(tab));
  const shape = shapes.get(tab.schema);
  return shape && outlineView(react, rowsOfShape(shape, tab.direction), linkOf(tab.schema));
}

function shapeOf({ schema, document, mediaType }: SchemaTab): Shape | undefined {
  // A string with no XML name stands for a whole document, such as an SVG file.
  if (schema.type === 'string' && !schema.xml) return undefined;
  try {
    const schemas = at(document, ['components', 'schemas']) as Schemas | undefined;
    return buildShape(schema, { schemas, openapi: String(document.openapi) });
  } catch (error) {
    console.warn(`nestjs-xml cannot outline this ${mediaType} schema.`, error);
    return undefined;
  }
}

function linkOf({ externalDocs }: Schema): Link | undefined {
  if (typeof externalDocs?.url !== 'string') return undefined;
  const { url, description } = externalDocs;
  return isWebAddress(url) ? { url, text: description || url } : undefined;
}

/** A relative address is one too. A `javascript:` URL would run when it is clicked. */
function isWebAddress(url: string): boolean {
  try {
    return /^https?:$/.test(new URL(url, 'http://localhost').protocol);
  } catch {
    return false;
  }
}
