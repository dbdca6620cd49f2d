import type { Field, Node } from '../../shape/nodes.js';
import { defineOwn, getOwn, type PlainObject } from '../own-properties.js';

export type FillDefaults = (value: unknown) => void;

/**
 * XML shows an empty list, an empty flattened object and a null attribute by leaving them out. The
 * function that is returned adds those that are required. `undefined` if there is nothing to add.
 */
export function defaultsFillerOf(node: Node): FillDefaults | undefined {
  if (node.kind === 'list') {
    const item = node.item.kind === 'object' ? defaultsFillerOf(node.item) : undefined;
    if (!item && node.positions.length === 0) return undefined;
    return (value) => {
      if (!Array.isArray(value)) return;
      if (item) for (const each of value) item(each);
      while (value.length < node.minItems && node.positions[value.length]?.kind === 'text')
        value.push('');
    };
  }
  const steps =
    node.kind === 'object' ? node.fields.flatMap((field) => fieldFillerOf(field) ?? []) : [];
  if (steps.length === 0) return undefined;
  return (value) => {
    if (value !== null && value !== undefined) for (const step of steps) step(value);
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
  return (holder) => {
    if (isSupplied && getOwn(holder, key) === undefined)
      defineOwn(holder as PlainObject, key, kind === 'list' ? [] : facts.nullable ? null : {});
    const value = getOwn(holder, key);
    inner?.(value);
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
