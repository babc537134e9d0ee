import type { Records } from '@vitalstream/scanner';
import { truncated } from '@vitalstream/values';
import { addFinding, addSkipped, emptyTally, type Reject } from './tally';

const MAX_VALUE_LENGTH = 200;
/** Bounds the memory that a chunk of rubbish takes. Every rejected row is counted, listed or not. */
const MAX_LISTED_REJECTS = 100_000;

export const OUT_OF_SCOPE = "it is outside the table's scope";

export const shorten = (text: string) => truncated(text, MAX_VALUE_LENGTH);

/** Gives each row of a chunk exactly one fate: accepted, rejected or skipped. The first that it is given stands. */
export class Fates {
  /** 1 for a row that is accepted so far. */
  readonly accepted: Uint8Array;
  readonly tally = emptyTally();
  readonly rejects: Reject[] = [];

  constructor(private readonly records: Records) {
    this.accepted = new Uint8Array(records.length).fill(1);
    this.tally.accepted = records.length;
    this.tally.lines = records.lines;
    for (const { line, value, reason } of records.broken) this.list({ line, column: null, value, reason });
  }

  skip(row: number, reason = OUT_OF_SCOPE): void {
    if (!this.withdraw(row)) return;
    this.tally.skipped++;
    addSkipped(this.tally, reason, 1);
  }

  /** A blank row is no row, and is in no count. */
  ignore(row: number): void {
    this.withdraw(row);
  }

  reject(row: number, column: string, value: string, reason: string): void {
    if (this.withdraw(row)) this.list({ line: this.records.lineOf(row), column, value, reason });
  }

  private withdraw(row: number): boolean {
    if (this.accepted[row] === 0) return false;
    this.accepted[row] = 0;
    this.tally.accepted--;
    return true;
  }

  private list(reject: Reject): void {
    const value = shorten(reject.value);
    this.tally.rejected++;
    addFinding(this.tally.rejections, reject.reason, { count: 1, example: value });
    if (this.rejects.length < MAX_LISTED_REJECTS) this.rejects.push({ ...reject, value });
  }
}
