// Choices and sequences: the rows that stand for no node of the XML.
import type { Field } from '../../shape/nodes.js';
import { ONCE, type Occurs } from '../../shape/occurs.js';
import type { Row } from './row.js';

export function choiceOf(sides: Row[], occurs: Occurs): Row[] {
  if (sides.length <= 1) return sides.map((side) => repeat(side, occurs));
  return [{ kind: 'choice', occurs, details: [], children: () => sides }];
}

/** Rows that occur together. They need a group only if there are several, and it is optional or repeats. */
export function sequenceOf(rows: Row[], occurs: Occurs): Row[] {
  if (occurs.min === 1 && occurs.max === 1) return rows;
  return asOneRow(rows).map((row) => repeat(row, occurs));
}

export function asOneRow(rows: Row[]): Row[] {
  if (rows.length <= 1) return rows;
  return [{ kind: 'sequence', occurs: ONCE, details: [], children: () => rows }];
}

function repeat(row: Row, times: Occurs): Row {
  const { min, max } = row.occurs ?? ONCE;
  return { ...row, occurs: { min: min * times.min, max: max * times.max } };
}

export interface Choices {
  /** The fields other than attributes, in order. The sides of a choice share one run. */
  readonly runs: Field[][];
  /** The sides that are attributes or are not next to each other, each with the other sides. */
  readonly scattered: Map<Field, Field[]>;
}

export function choicesIn(fields: readonly Field[]): Choices {
  const inside = fields.filter(({ node }) => node.kind !== 'attribute');
  const runs: Field[][] = [];
  const scattered = new Map<Field, Field[]>();
  for (const field of fields) {
    const sides =
      field.choice === undefined ? [field] : fields.filter(({ choice }) => choice === field.choice);
    const start = inside.indexOf(sides[0]);
    if (sides.every((side, at) => inside[start + at] === side)) {
      if (field === sides[0]) runs.push(sides);
      continue;
    }
    if (inside.includes(field)) runs.push([field]);
    const others = sides.filter((side) => side !== field);
    if (others.length > 0) scattered.set(field, others);
  }
  return { runs, scattered };
}
