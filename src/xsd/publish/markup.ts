import { escapeConstant } from '../../codec/write/tag.js';

/** An element of the XSD, as lines. */
export type Lines = readonly string[];

export function xs(
  name: string,
  attributes: Record<string, string | number | undefined> = {},
  ...children: Lines[]
): Lines {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escapeConstant(String(value))}"`,
  );
  const start = `<xs:${name}${written.join('')}`;
  const content = children.flat();
  return content.length === 0
    ? [`${start}/>`]
    : [`${start}>`, ...content.map((line) => `  ${line}`), `</xs:${name}>`];
}

export function annotation(description: string | undefined): Lines {
  return description
    ? xs('annotation', {}, [`<xs:documentation>${escapeConstant(description)}</xs:documentation>`])
    : [];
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
