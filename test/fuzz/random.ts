/** A seeded source of choices. fast-check would take most of the time of a million documents. */
export class Random {
  private state: number;

  /** Each case of a run has its own stream. */
  constructor(seed: number, index: number) {
    this.state = Math.imul(seed, 0x2c1b3c6d);
    this.state = this.below(2 ** 32) ^ Math.imul(index, 0x297a2d39);
  }

  below(limit: number): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % limit;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  /** Up to `most` pieces, joined. */
  some(most: number, piece: () => string): string {
    let text = '';
    for (let left = this.below(most + 1); left > 0; left--) text += piece();
    return text;
  }
}
