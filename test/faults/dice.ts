import { createHash } from 'node:crypto';

/** Seeded draws. Each actor has dice of its own, so that timing does not change what it draws. */
export class Dice {
  private draws = 0;

  constructor(private readonly seed: string) {}

  /** A whole number from 0 up to and without `limit`. */
  below(limit: number): number {
    return createHash('sha256').update(`${this.seed} ${this.draws++}`).digest().readUInt32LE() % limit;
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)];
  }

  shuffled<T>(choices: readonly T[]): T[] {
    const left = [...choices];
    return choices.map(() => left.splice(this.below(left.length), 1)[0]);
  }
}
