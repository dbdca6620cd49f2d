// We rely on class-transformer copying an array with one call of `forEach`, whose callback pushes
// what is left of an item onto the copy. That callback knows the list's `@Type` and the groups, so
// it is kept for items that come later. Each reply checks this, and is collected if it is not so.

type Callback = (item: unknown, index: number) => void;

/** A serialized value whose lists are still empty. */
export interface Serialized {
  readonly value: unknown;
  readonly lists: readonly {
    readonly list: readonly unknown[];
    /** What the serializers leave of an item in this list. */
    readonly show: (item: unknown, index: number) => unknown[];
  }[];
}

/**
 * Serializes all of a value but the items of the lists at `paths`. Nothing if a list is looked at
 * in any other way, as by a `@Transform` or a getter, or does not come out where it went in.
 *
 * @param serializers in the order that they run
 * @param withLists copies a value with these lists at the paths
 */
export function serializeAround(
  serializers: readonly ((value: unknown) => unknown)[],
  original: unknown,
  paths: readonly (readonly string[])[],
  withLists: (value: unknown, lists: unknown[][]) => unknown,
): Serialized | undefined {
  let value = original;
  const steps: ((item: unknown, index: number) => unknown)[][] = paths.map(() => []);
  try {
    for (const serialize of serializers) {
      const spies = paths.map(() => new Spy());
      value = serialize(
        withLists(
          value,
          spies.map(({ list }) => list),
        ),
      );
      for (const [at, path] of paths.entries()) {
        const copy = path.reduce((holder, key) => (holder as Record<string, unknown>)[key], value);
        const step = spies[at].copierInto(copy);
        if (!step) return undefined;
        steps[at].push(step);
      }
    }
  } catch {
    // It may be for want of items. If not, it is thrown again once they are collected.
    return undefined;
  }
  const lists = steps.map((each) => ({
    list: [],
    show: (item: unknown, index: number) => [each.reduce((held, step) => step(held, index), item)],
  }));
  return {
    value: withLists(
      value,
      lists.map(({ list }) => list),
    ),
    lists,
  };
}

/** An empty array that notes how it is used. */
class Spy {
  private readonly callbacks: Callback[] = [];
  private isLookedAt = false;

  readonly list = new Proxy<unknown[]>([], {
    get: (target, key): unknown => {
      if (key === 'forEach') return (callback: Callback) => void this.callbacks.push(callback);
      this.isLookedAt = true;
      return Reflect.get(target, key);
    },
    has: (target, key) => ((this.isLookedAt = true), Reflect.has(target, key)),
    ownKeys: (target) => ((this.isLookedAt = true), Reflect.ownKeys(target)),
  });

  /** What makes an item of `copy` from one of ours, if `copy` was made in that way alone. */
  copierInto(copy: unknown): ((item: unknown, index: number) => unknown) | undefined {
    if (this.isLookedAt || this.callbacks.length !== 1 || !Array.isArray(copy)) return undefined;
    const [callback] = this.callbacks;
    callback(null, 0);
    if (copy.length !== 1 || copy.pop() !== null) return undefined;
    return (item, index) => (callback(item, index), copy.pop() as unknown);
  }
}
