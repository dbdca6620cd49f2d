import { contentOf, type Node } from '../../shape/nodes.js';
import { leavesOf } from '../../shape/spelling.js';
import type { Zone } from '../../shape/time-zone.js';
import type { Key } from '../verifier.js';

/** The zone of the date that the keys lead to in a node's value. UTC unless it has a `timeZone`. */
export function timeZoneAt(node: Node, keys: readonly Key[]): Zone {
  let inner: Node | undefined = contentOf(node);
  for (const key of keys) {
    // The rest of the keys are places in a list that is one text.
    if (inner && 'scalar' in inner) break;
    const next: Node | undefined =
      inner?.kind === 'list'
        ? inner.item
        : inner?.kind === 'object'
          ? inner.fields.find((field) => field.key === key)?.node
          : undefined;
    inner = next && contentOf(next);
  }
  const scalars = inner && 'scalar' in inner ? leavesOf(inner.scalar) : [];
  return scalars.find(({ dateFormat }) => dateFormat?.isDay)?.dateFormat?.zone ?? 0;
}
