// We rely on class-transformer copying an array with one call of `forEach`, whose callback pushes
// what is left of an item onto the copy. That callback knows the list's `@Type` and the groups, so
// it is kept for items that come later. Each reply checks this, and is collected if it is not so.

export type Serialize = (value: unknown) => unknown;
type Callback = (item: unknown, index: number) => void;
type SerializeItem = (item: unknown, index: number) => unknown;

/** What a serializer made of a value with a spy in the place of each list. */
export interface Trial {
  readonly value: unknown;
  readonly spies: readonly Spy[];
}

/** A serialized value whose lists are still empty. */
export interface Serialized {
  readonly value: unknown;
  readonly lists: readonly { readonly list: readonly unknown[]; readonly show: SerializeItem }[];
}

/**
 * Nothing if the serializer throws, which may be for want of items. If not, it will throw again.
 *
 * @param valueWith gives the value with these `count` lists in it
 */
export function tryOut(
  serialize: Serialize,
  count: number,
  valueWith: (lists: unknown[][]) => unknown,
): Trial | undefined {
  const spies = Array.from({ length: count }, () => new Spy());
  try {
    return { value: serialize(valueWith(spies.map(({ list }) => list))), spies };
  } catch {
    return undefined;
  }
}

/**
 * Serializes all of a value but the items of the lists at `paths`. Nothing if a list is looked at
 * in any other way, as by a `@Transform` or a getter, or does not come out where it went in.
 *
 * @param trial that of the first serializer
 * @param later the other serializers, in the order that they run
 */
export function serializeAround(
  trial: Trial | undefined,
  later: readonly Serialize[],
  paths: readonly (readonly string[])[],
): Serialized | undefined {
  if (!trial) return undefined;
  const { value, spies } = trial;
  const lists: Serialized['lists'][number][] = [];
  for (const [at, path] of paths.entries()) {
    const list = valueAt(value, path);
    if (!Array.isArray(list)) return undefined;
    const show = spies[at].copierInto(list);
    if (!show) return undefined;
    lists.push({ list, show });
  }
  if (later.length === 0) return { value, lists };

  const next = tryOut(later[0], paths.length, (empty) => {
    // This value is the last serializer's copy, and not the handler's.
    for (const [at, path] of paths.entries())
      Reflect.set(valueAt(value, path.slice(0, -1)) as object, path[path.length - 1], empty[at]);
    return value;
  });
  const rest = serializeAround(next, later.slice(1), paths);
  if (!rest) return undefined;
  return {
    value: rest.value,
    lists: rest.lists.map(({ list, show }, at) => ({
      list,
      show: (item, index) => show(lists[at].show(item, index), index),
    })),
  };
}

function valueAt(value: unknown, path: readonly string[]): unknown {
  return path.reduce((holder, key) => (holder as Record<string, unknown> | null)?.[key], value);
}

/** An empty array that notes how it is used. */
class Spy {
  /** Whether anything has asked for its items or its length, as whatever sends it must. */
  isUsedAsList = false;
  private readonly callbacks: Callback[] = [];
  private isLookedAt = false;

  readonly list = new Proxy<unknown[]>([], {
    get: (target, key): unknown => {
      this.isUsedAsList ||= key === '0' || (key in target && !(key in Object.prototype));
      if (key === 'forEach') return (callback: Callback) => void this.callbacks.push(callback);
      this.isLookedAt = true;
      return Reflect.get(target, key);
    },
    has: (target, key) => ((this.isLookedAt = true), Reflect.has(target, key)),
    ownKeys: (target) => ((this.isLookedAt = true), Reflect.ownKeys(target)),
  });

  /** What makes an item of `copy` from one of ours, if `copy` was made in that way alone. */
  copierInto(copy: unknown[]): SerializeItem | undefined {
    if (this.isLookedAt || this.callbacks.length !== 1) return undefined;
    const [callback] = this.callbacks;
    try {
      callback(null, 0);
    } catch {
      // A `@Type` with a discriminator takes no null.
      return undefined;
    }
    if (copy.length !== 1 || copy.pop() !== null) return undefined;
    return (item, index) => (callback(item, index), copy.pop());
  }
}
