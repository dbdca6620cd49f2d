import type { ArgumentMetadata, Type } from '@nestjs/common';
import { itemPathOf, type ItemPath } from '../codec/items/item-path.js';
import { isValueStep, type ValueStep } from '../codec/leaves.js';
import { selectMember } from '../codec/select-member.js';
import { isRecord } from '../common/objects.js';
import { setupError } from '../common/setup-error.js';
import { contentOf, isValueType, type Field, type ListNode, type Node } from '../shape/nodes.js';
import { exposedName } from '../unpromised/class-transformer/expose.js';
import { standardSchemaOf } from '../unpromised/nestjs-zod/dto.js';
import { resolveLazy } from '../unpromised/swagger/lazy-type.js';
import { isModel, schemaName } from '../unpromised/swagger/metadata.js';
import type { Payload } from './payload.js';

/** What pipes are told of an item. `undefined` if it cannot be of the list's type. */
type DescribeItem = (item: unknown) => ArgumentMetadata | undefined;

/** The list that `stream` names in a route's body. */
export interface StreamedList {
  /** The way to it in XML. */
  readonly path: ItemPath;
  /** The same way in the value. The last step is the list itself. */
  readonly steps: readonly ValueStep[];
  readonly describeItem: DescribeItem;
}

const SCALAR_TYPES: Partial<Record<string, Type>> = {
  string: String,
  number: Number,
  integer: Number,
  boolean: Boolean,
  list: Array,
};

/**
 * @param hasOwnPipes whether `@XmlItems` was given any
 * @throws if `stream` leads to no list, or the app's pipes could not tell what its items are
 */
export function streamedListOf(payload: Payload, hasOwnPipes: boolean): StreamedList {
  const { options, model, where } = payload;
  const keys = typeof options.stream === 'string' ? options.stream : undefined;
  const path = itemPathOf(model.shape, keys, where);
  const steps: ValueStep[] = [];
  for (let level: ItemPath | undefined = path; level; level = level.inner)
    steps.push(...level.leaves[0].path.filter(isValueStep));
  // The step into a choice's alternative is inside the item.
  steps.length = steps.findLastIndex(({ kind }) => kind === 'list') + 1;
  for (const step of steps) if (step.kind === 'field') checkExposedName(step.field, payload);
  const { list } = steps.at(-1) as { list: ListNode };
  const standard = standardMetadata(payload, hasOwnPipes);
  return { path, steps, describeItem: standard ? () => standard : describerOf(list.item, payload) };
}

/** Pipes would rename this property in a whole body. Here its items would never reach the loop. */
function checkExposedName({ key, alias, where }: Field, payload: Payload): void {
  const owner = payload.model.models.find((each) => `${schemaName(each)}.${key}` === where);
  const exposed = owner && exposedName(owner, key);
  if (exposed === undefined || exposed === key || exposed === alias) return;
  throw setupError(
    payload.where,
    `@Expose renames ${where} to "${exposed}", which its schema does not say. Add name: '${exposed}' to its @ApiProperty, and use that name in "stream".`,
  );
}

/** Nothing unless the body's type is a Standard Schema, or a class that stands for one. */
function standardMetadata(
  { source, options, where }: Payload,
  hasOwnPipes: boolean,
): ArgumentMetadata | undefined {
  const given = resolveLazy(source.type);
  const [type] = [given].flat();
  const { standardSchema } = source;
  const dto = !standardSchema && isModel(type) && standardSchemaOf(type) ? type : undefined;
  if (!standardSchema && !dto) return undefined;
  if (options.stream === true && (source.isArray || Array.isArray(given)))
    return { ...bodyOf(dto ?? Object), schema: standardSchema } as ArgumentMetadata;
  if (hasOwnPipes) return bodyOf(Object);
  throw setupError(
    where,
    "a Standard Schema, such as Zod's, cannot be taken apart to find the schema of one item, so nothing would validate the items. Give @XmlItems a pipe for one item, or give the item's schema with isArray: true.",
  );
}

/** A union's member is chosen by the item's value alone, so that it is the same in both formats. */
function describerOf(node: Node, payload: Payload, outer: readonly Node[] = []): DescribeItem {
  const content = contentOf(node);
  const untyped = bodyOf(Object);
  const isNullable = 'facts' in node && node.facts.nullable;
  if (content.kind !== 'union') {
    const metadata = bodyOf(classOf(content, payload));
    // ValidationPipe would make an instance of a null, and pass an array unchecked.
    const isObject = content.kind === 'object' && !isValueType(content);
    return (item) => {
      if (item === null) return isNullable ? untyped : undefined;
      return isObject && !isRecord(item) ? undefined : metadata;
    };
  }
  if (outer.includes(content)) return () => undefined;
  const byMember = new Map(
    content.members.map((each) => [each, describerOf(each.node, payload, [...outer, content])]),
  );
  return (item) => {
    if (item === null && isNullable) return untyped;
    const member = selectMember(content, item);
    return member && byMember.get(member)?.(item);
  };
}

function classOf(content: Node, { model, where }: Payload): Type {
  if (content.kind === 'list') return Array;
  if ('scalar' in content) return SCALAR_TYPES[content.scalar.type] ?? Object;
  if (content.kind !== 'object') return content.kind === 'markup' ? String : Object;
  const [type = Object, other] = new Set(
    model.models.filter((each) => schemaName(each) === content.typeName),
  );
  if (!other) return type;
  throw setupError(
    where,
    `two classes are named ${content.typeName}, so pipes could get the wrong one for an item. Rename one with @ApiSchema({ name }).`,
  );
}

function bodyOf(metatype: Type): ArgumentMetadata {
  return { type: 'body', metatype, data: undefined };
}
