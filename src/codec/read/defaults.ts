import type { Field, Node } from '../../shape/nodes.js';
import { isFalseIfAbsent, keysOfFlag } from '../../shape/presence.js';
import { defineOwn, getOwn, type PlainObject } from '../own-properties.js';
import type { ReadRules } from './rules.js';

export type FillDefaults = (value: unknown, rules: ReadRules) => void;

/**
 * XML shows an empty list, an empty flattened object and a null attribute by leaving them out. The
 * function that is returned adds those that are required, and `false` for each absent flag with
 * `booleans: 'presence'`. `undefined` if there is nothing to add.
 */
export function defaultsFillerOf(node: Node): FillDefaults | undefined {
  if (node.kind === 'list') {
    const item = node.item.kind === 'object' ? defaultsFillerOf(node.item) : undefined;
    if (!item && node.positions.length === 0) return undefined;
    return (value, rules) => {
      if (!Array.isArray(value)) return;
      if (item) for (const each of value) item(each, rules);
      while (value.length < node.minItems && node.positions[value.length]?.kind === 'text')
        value.push('');
    };
  }
  const fields = node.kind === 'object' ? node.fields : [];
  const steps = fields
    .flatMap((field) => [flagFillerOf(field, fields), fieldFillerOf(field)])
    .filter((step) => step !== undefined);
  if (steps.length === 0) return undefined;
  return (value, rules) => {
    if (value !== null && value !== undefined) for (const step of steps) step(value, rules);
  };
}

function flagFillerOf(field: Field, fields: readonly Field[]): FillDefaults | undefined {
  if (!isFalseIfAbsent(field.node)) return undefined;
  const keys = keysOfFlag(field, fields);
  return (holder, { isRequest, absentFlags }) => {
    if (keys.some((key) => getOwn(holder, key) !== undefined)) return;
    if (absentFlags)
      absentFlags.set(holder, [
        ...(absentFlags.get(holder) ?? []),
        field.key,
        field.alias ?? field.key,
      ]);
    else if (!(isRequest && field.facts.readOnly))
      defineOwn(holder as PlainObject, field.key, false);
  };
}

function fieldFillerOf({
  key,
  alias,
  node,
  required,
  facts,
  choice,
}: Field): FillDefaults | undefined {
  const { kind } = node;
  const inner = defaultsFillerOf(node);
  const hasEmpty = kind === 'list' || kind === 'object' || (kind === 'attribute' && facts.nullable);
  const isSupplied = required && choice === undefined && hasEmpty;
  if (!isSupplied && !inner && alias === undefined) return undefined;
  return (holder, rules) => {
    if (isSupplied && getOwn(holder, key) === undefined)
      defineOwn(holder as PlainObject, key, kind === 'list' ? [] : facts.nullable ? null : {});
    const value = getOwn(holder, key);
    inner?.(value, rules);
    // class-transformer reads the alias. It is not enumerable, so the value is not listed twice.
    if (alias !== undefined && value !== undefined)
      Object.defineProperty(holder, alias, {
        value,
        enumerable: false,
        writable: true,
        configurable: true,
      });
  };
}
