// The text of JSDoc comments. What is added to the schema's documentation here stays out of OpenAPI.
import type { Dto, Property } from '../classes/dto.js';

export function classDoc({ description, groupContent, isNumbered, namespace }: Dto): string {
  const origin = namespace ? `From the namespace \`${namespace}\`.` : 'From no namespace.';
  const added = [
    groupContent && `A group with no element of its own. It holds ${groupContent}.`,
    isNumbered && origin,
  ]
    .filter(Boolean)
    .join(' ');
  if (!description || !added) return description || added;
  // Documentation often lacks its full stop, and would run into the added sentence.
  return `${description.trimEnd().replace(/(?<!\p{Sentence_Terminal})$/u, '.')} ${added}`;
}

export function propertyDoc({ description, value, occurs }: Property): string | undefined {
  if (value.kind === 'class' && value.dto.groupContent)
    return `${occurs ? 'Each item holds' : 'Holds'} ${value.dto.groupContent}.`;
  return description ?? (value.kind === 'simple' ? value.simple.description : undefined);
}
