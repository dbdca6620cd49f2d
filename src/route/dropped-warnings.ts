import { isNeverRefused } from '../codec/read/dropped-node.js';
import { MAX_DROPPED } from '../codec/read/dropped-node.js';
import type { DropReason } from '../codec/read/dropped-node.js';
import type { DroppedNode } from '../codec/read/dropped-node.js';
import { describeName } from '../codec/read/undeclared.js';
import type { Warnings } from './warnings.js';

const CURES: Record<DropReason, string> = {
  foreign: 'declare it with its namespace',
  'no-object': 'declare its element as a class that has an @XmlAttribute() for it',
  'key-taken':
    'declare it as a property with another name, as the property of that name is ignored or renamed in XML',
  'xsi-type': 'declare the types that it names with oneOf, and xsi:type as their discriminator',
  'xsi-other': 'have the sender correct its name or its value',
};

/** Warns of the nodes that one route, codec or pipe drops: once for each place, up to a limit. */
export class DroppedWarnings {
  private readonly places = new Set<string>();

  constructor(
    private readonly where: string,
    private readonly warnings: Warnings,
  ) {}

  warn(dropped: readonly DroppedNode[]): void {
    const { places } = this;
    for (const { kind, name, reason, parent, path } of dropped) {
      const found = describeName(kind, name, name.namespace !== '');
      const place = JSON.stringify([parent.where, parent.name.local, found]);
      if (places.size >= MAX_DROPPED || places.has(place)) continue;
      const isLast = places.add(place).size === MAX_DROPPED;
      this.warnings.warn(
        'dropped-node',
        `${this.where} dropped ${found} (${path}). ` +
          `To keep it, ${CURES[reason]}.` +
          (isNeverRefused(reason) ? '' : " To refuse such documents, set undeclared: 'reject'.") +
          (isLast ? ` After these ${MAX_DROPPED} places, no more are logged for it.` : ''),
      );
    }
  }
}
