import { BadRequestException } from '@nestjs/common';
import { defineOwn, getOwn } from '../../codec/own-properties.js';
import { isRecord } from '../../common/objects.js';
import type { ValueStep } from '../../codec/leaves.js';
import { keyIn } from '../../shape/nodes.js';

/**
 * Checks that a value has the objects and lists that lead to the items. Otherwise a body of the wrong
 * form would look like an empty list.
 *
 * @throws the 400
 */
export function checkWayToList(value: unknown, steps: readonly ValueStep[], path = ''): void {
  const [step, ...rest] = steps;
  if (step.kind === 'list') {
    if (!Array.isArray(value)) throw expected('a list', value, path);
    if (rest.length === 0) return;
    const { item } = step.list;
    for (const [index, each] of value.entries())
      if (each !== null || !('facts' in item && item.facts.nullable))
        checkWayToList(each, rest, `${path}[${index}]`);
    return;
  }
  if (!isRecord(value)) throw expected('an object', value, path);
  const { required, choice, facts } = step.field;
  const key = keyIn(step.field, value);
  const held = getOwn(value, key);
  const isOptional = !required || choice !== undefined;
  if (held === undefined ? isOptional : held === null && (isOptional || facts.nullable)) return;
  checkWayToList(held, rest, path ? `${path}.${key}` : key);
}

/**
 * Yields the items of a value that has been checked. Meanwhile it builds the document as the reader
 * of XML would: without the items, and with the current parent last in its list.
 *
 * @param put stores this part of the document
 */
export function* takeItems(
  value: unknown,
  steps: readonly ValueStep[],
  put: (part: unknown) => void,
): Generator<unknown, void> {
  const [step, ...rest] = steps;
  if (value === null) return put(null);
  if (step.kind === 'list') {
    const parents: unknown[] = [];
    put(parents);
    if (rest.length === 0) yield* value as unknown[];
    else
      for (const each of value as unknown[])
        yield* takeItems(each, rest, (part) => void parents.push(part));
    return;
  }
  const copy = { ...(value as Record<string, unknown>) };
  const key = keyIn(step.field, copy);
  const held = getOwn(copy, key);
  put(copy);
  if (held !== undefined) yield* takeItems(held, rest, (part) => defineOwn(copy, key, part));
}

/** The document before any of it has been read. */
export function emptyDocument([first]: readonly ValueStep[]): object {
  return first.kind === 'list' ? [] : {};
}

function expected(kind: string, found: unknown, path: string): Error {
  const place = path ? `at "${path}"` : 'as the body';
  return new BadRequestException(`Expected ${kind} ${place}, but found ${describe(found)}`);
}

function describe(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
