import { Parts } from './parts';

/** How far a consumer has come in one partition, whose messages finish in any order. */
export class Progress {
  readonly parts = new Parts(({ offset }) => this.finish(Number(offset)));
  private readonly unfinished = new Set<number>();
  private next: number;

  constructor(public committed: number) {
    this.next = committed;
  }

  /** Every message before this offset is done. */
  get finished(): number {
    return Math.min(this.next, ...this.unfinished);
  }

  /** False for a message that is running or done already: after a rebalance, Kafka repeats what is not committed. */
  begin(offset: number): boolean {
    if (offset < this.next) return false;
    this.unfinished.add(offset);
    this.next = offset + 1;
    return true;
  }

  finish(offset: number): void {
    this.unfinished.delete(offset);
  }
}
