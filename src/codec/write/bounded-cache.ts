const MAX_KEY_LENGTH = 64;

/**
 * For keys that may be a client's text. It holds few of them and no long one, so `make` must give
 * an equal value for a key each time: whether one was kept then changes no result.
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
