import { expandedName } from '../../shape/names.js';
import type { Dto } from '../classes/dto.js';
import type { XsdNode } from '../../xsd/components/xsd-node.js';
import { satisfyKeys } from './keys.js';
import { elementsIn, nodesIn, Failure, type ExampleNode } from './example-node.js';
import { ExampleBuilder, type SchemaModel } from './example-builder.js';
import { namesIn } from './xpath.js';
import { serialize } from './serialize.js';

/** Optional content is shown to the depth that keeps within this many elements and attributes. */
const READABLE_NODES = 80;
const MAX_DEPTH = 6;
const MAX_ATTEMPTS = 30;

/** Gives each root class a document that its schema accepts. Returns a note for each that has none. */
export function addExamples(dtos: readonly Dto[], schema: SchemaModel): string[] {
  const globals = schema.index.globals('element');
  const elements = new Map(globals.map((element) => [expandedName(element.name), element]));
  const keyNames = new Set([...new Set(globals.map(({ parent }) => parent))].flatMap(keyNamesIn));
  const notes: string[] = [];
  for (const dto of dtos) {
    const element = dto.root && elements.get(expandedName(dto.root));
    if (!element) continue;
    const made = exampleOf(element, schema, keyNames);
    if (made instanceof Failure) {
      notes.push(`${made.node.where}: ${dto.name} has no valid example: ${made.reason}.`);
    } else {
      dto.example = serialize(made);
    }
  }
  return notes;
}

function keyNamesIn(node: XsdNode | undefined): string[] {
  return node?.kind === 'key' ? namesIn(node) : (node?.children().flatMap(keyNamesIn) ?? []);
}

function exampleOf(
  element: XsdNode,
  schema: SchemaModel,
  keyNames: Set<string>,
): ExampleNode | Failure {
  const type = schema.typeOf(element);
  if (typeof type === 'object' && type.is('abstract'))
    return new Failure(element, 'its type is abstract, and a root class has no xsi:type');

  const attempt = (depth: number, fillsEmpty = false): ExampleNode | Failure => {
    const avoided = new Map<XsdNode, Failure>();
    for (;;) {
      const made = new ExampleBuilder(schema, { depth, keyNames, avoided, fillsEmpty }).element(
        element,
        element,
      );
      const failure = made instanceof Failure ? undefined : satisfyKeys(made);
      if (!failure) return made;
      if (avoided.has(failure.node) || avoided.size === MAX_ATTEMPTS) return failure;
      avoided.set(failure.node, failure);
    }
  };

  // What is required may refer to something optional, so a failure is a reason to go deeper.
  let best = attempt(0);
  let bestDepth = 0;
  for (let depth = 1; depth <= MAX_DEPTH; depth++) {
    const made = attempt(depth);
    if (made instanceof Failure) continue;
    if (!(best instanceof Failure) && nodesIn(made).length > READABLE_NODES) break;
    best = made;
    bestDepth = depth;
  }
  if (best instanceof Failure || !elementsIn(best).some(isEmpty)) return best;
  const filled = attempt(bestDepth, true);
  return filled instanceof Failure ? best : filled;
}

function isEmpty({ attributes, children, text }: ExampleNode): boolean {
  return attributes.length + children.length === 0 && text === undefined;
}
