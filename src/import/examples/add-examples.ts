import { expandedName } from '../../shape/names.js';
import type { Dto } from '../classes/dto.js';
import type { XsdNode } from '../../xsd/components/xsd-node.js';
import { settleIdentities } from './keys.js';
import { nodesIn, Obstacle, type Instance } from './example-node.js';
import { InstanceBuilder, type Schema } from './example-builder.js';
import { namesIn } from './xpath.js';
import { serialize } from './serialize.js';

/** Optional content is shown to the depth that keeps within this many elements and attributes. */
const READABLE = 80;
const DEEPEST = 6;
const MOST_ATTEMPTS = 30;

/** Gives each root class a document that its schema accepts. Returns a note for each that has none. */
export function addExamples(dtos: readonly Dto[], schema: Schema): string[] {
  const globals = schema.index.globals('element');
  const elements = new Map(globals.map((element) => [expandedName(element.name), element]));
  const wanted = new Set([...new Set(globals.map(({ parent }) => parent))].flatMap(keyNames));
  const notes: string[] = [];
  for (const dto of dtos) {
    const element = dto.root && elements.get(expandedName(dto.root));
    if (!element) continue;
    const made = exampleOf(element, schema, wanted);
    if (made instanceof Obstacle) {
      notes.push(`${made.node.where}: ${dto.name} has no valid example: ${made.reason}.`);
    } else {
      dto.example = serialize(made);
    }
  }
  return notes;
}

function keyNames(node: XsdNode | undefined): string[] {
  return node?.kind === 'key' ? namesIn(node) : (node?.children().flatMap(keyNames) ?? []);
}

function exampleOf(element: XsdNode, schema: Schema, wanted: Set<string>): Instance | Obstacle {
  const type = schema.typeOf(element);
  if (typeof type === 'object' && type.is('abstract'))
    return new Obstacle(element, 'its type is abstract, and a root class has no xsi:type');

  const attempt = (depth: number): Instance | Obstacle => {
    const avoided = new Map<XsdNode, Obstacle>();
    for (;;) {
      const made = new InstanceBuilder(schema, { depth, wanted, avoided }).element(
        element,
        element,
      );
      const obstacle = made instanceof Obstacle ? undefined : settleIdentities(made);
      if (!obstacle) return made;
      if (avoided.has(obstacle.node) || avoided.size === MOST_ATTEMPTS) return obstacle;
      avoided.set(obstacle.node, obstacle);
    }
  };

  // What is required may refer to something optional, so a failure is a reason to go deeper.
  let best = attempt(0);
  for (let depth = 1; depth <= DEEPEST; depth++) {
    const made = attempt(depth);
    if (made instanceof Obstacle) continue;
    if (!(best instanceof Obstacle) && nodesIn(made).length > READABLE) break;
    best = made;
  }
  return best;
}
