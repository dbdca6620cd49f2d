// The attributes `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation`, as constants of an element.
import { setupError } from '../common/setup-error.js';
import { layoutOf } from './layout.js';
import { XSI_NAMESPACE } from './names.js';
import type { ElementNode } from './nodes.js';
import type { XmlObject } from './schema.js';

const ATTRIBUTES = ['schemaLocation', 'noNamespaceSchemaLocation'] as const;

/** By the attribute's local name. */
export type Locations = readonly (readonly [attribute: string, value: string])[];

export function rootLocations(xml: XmlObject): Locations {
  return ATTRIBUTES.flatMap((name) =>
    xml[`x-${name}`] ? [[name, xml[`x-${name}`] as string] as const] : [],
  );
}

/** Not `x-schemaLocation`, which a nested schema has for when it is the root. */
export function elementLocations(xml: XmlObject, where: string): Locations {
  const location: unknown = xml['x-elementSchemaLocation'];
  if (location === undefined) return [];
  if (typeof location === 'string' && location.trim().split(/\s+/).length % 2 === 0)
    return [['schemaLocation', location]];
  throw setupError(
    where,
    `schemaLocation must be pairs of a namespace and a URL, as in 'urn:a https://example.com/a.xsd', not ${JSON.stringify(location)}.`,
  );
}

/** Call it once the element's content is whole. */
export function addLocations(element: ElementNode, locations: Locations, decorator: string): void {
  for (const [local, value] of locations) {
    const twin = layoutOf(element.content).attributes.find(
      ({ node }) => node.name.namespace === XSI_NAMESPACE && node.name.local === local,
    );
    if (twin)
      throw setupError(
        twin.where,
        `${decorator} already gives xsi:${local}. Remove this property, or that option.`,
      );
    element.constants.set(`xsi:${local}`, value);
  }
}
