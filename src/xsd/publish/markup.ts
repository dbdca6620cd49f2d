import { xml, xs, type Lines } from '../xml-builder.js';

export function annotation(description: string | undefined): Lines {
  return description ? xs('annotation', {}, xml.element('xs:documentation', {}, description)) : [];
}

/**
 * The inside of a mixed type that takes any elements and attributes. Without the second sequence,
 * xsd.exe takes a root of this type for a wildcard, and gives up on the whole set.
 */
export const OPEN_CONTENT: Lines = [
  ...xs(
    'sequence',
    {},
    xs(
      'sequence',
      {},
      xs('any', { processContents: 'skip', minOccurs: 0, maxOccurs: 'unbounded' }),
    ),
  ),
  ...xs('anyAttribute', { processContents: 'skip' }),
];
