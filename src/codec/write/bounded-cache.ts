const MAX_KEY_LENGTH = 64;

/**
 * A cache for keys that may come from a client. It keeps only a few keys, and no long ones. `make`
 * must always return an equal value for a key, so that no result depends on what is cached.
 */
export class BoundedCache<Value> {
  private readonly values = new Map<string, Value>();

  constructor(
    private readonly maxCount: number,
    private readonly make: (key: string) => Value,
  ) {}

  readonly get = (key: string): Value => {
    let value = this.values.get(key);
    if (value !== undefined) return value;
    value = this.make(key);
    if (key.length > MAX_KEY_LENGTH) return value;
    if (this.values.size >= this.maxCount) this.values.clear();
    this.values.set(key, value);
    return value;
  };
}
