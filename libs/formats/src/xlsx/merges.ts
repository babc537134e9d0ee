import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Refusal } from '@vitalstream/errors';
import { counted, grouped } from '@vitalstream/values';
import { piecesOf } from '../bytes';
import type { ZipEntry } from '../containers/zip';
import { LIMITS } from '../limits';
import { columnOf, type SheetRow } from './rows';

/** Merged cells. Only the top left one holds their value. */
interface Range {
  top: number;
  bottom: number;
  left: number;
  isWide: boolean;
}

const MERGE = /<(?:\w+:)?mergeCell\s+ref\s*=\s*["']\$?([A-Z]{1,3})\$?(\d{1,9}):\$?([A-Z]{1,3})\$?(\d{1,9})["']/gi;
/** Longer than any tag that `MERGE` is meant to match. */
const OVERLAP = 200;

/** The ranges stand after the rows, so they take a pass of their own. A search is many times faster than parsing. */
async function* rangesIn(entry: ZipEntry): AsyncGenerator<Range> {
  const source = entry.open();
  let rest = '';
  try {
    for await (const piece of piecesOf(source)) {
      const text = rest + piece.toString('latin1');
      let end = 0;
      for (const { 0: tag, 1: left, 2: top, 3: right, 4: bottom, index } of text.matchAll(MERGE)) {
        yield { top: Number(top), bottom: Number(bottom), left: columnOf(left), isWide: left !== right };
        end = index + tag.length;
      }
      rest = text.slice(Math.max(end, text.length - OVERLAP));
      await letOthersRun();
    }
  } finally {
    await source.close();
  }
}

/** The merged cells under a header. Those in and above it are left alone, so that no title spreads into a header. */
export class Merges {
  private next = 0;
  /** By column, the value that reaches down from an earlier row. */
  private readonly reaching = new Map<number, { value: string; bottom: number }>();

  private constructor(private readonly ranges: Range[]) {}

  static async under(header: SheetRow, entry: ZipEntry): Promise<Merges> {
    const ranges: Range[] = [];
    for await (const range of rangesIn(entry)) {
      if (range.top <= header.number || range.left >= header.cells.length) continue;
      if (ranges.push(range) <= LIMITS.mergedRanges) continue;
      throw new Refusal(
        `A sheet has more than ${grouped(LIMITS.mergedRanges)} merged cells, which is the limit. Save it without merging.`,
        'over-limit',
      );
    }
    return new Merges(ranges.sort((a, b) => a.top - b.top));
  }

  /** A row's cells as the sheet shows them, or none if it is a note across the table. Rows must come in order. */
  cellsOf({ number, cells }: SheetRow): string[] {
    let isNote = false;
    for (; this.ranges[this.next]?.top <= number; this.next++) {
      const { top, bottom, left, isWide } = this.ranges[this.next];
      if (top < number || cells[left] === undefined) continue;
      isNote ||= isWide && Object.keys(cells).length === 1;
      if (bottom > top) this.reaching.set(left, { value: cells[left], bottom });
    }
    if (isNote || cells.length === 0) return [];
    for (const [column, { value, bottom }] of this.reaching) {
      if (bottom < number) this.reaching.delete(column);
      else cells[column] = value;
    }
    return cells;
  }

  /** One value across several columns may be each one's, their total or a remark. */
  get warning(): string | undefined {
    const wide = this.ranges.filter(({ isWide }) => isWide);
    if (wide.length === 0) return undefined;
    return `The sheet has ${counted(wide.length, 'cell')} merged across columns, the first in row ${wide[0].top}. Such a value counts in its first column only, and a row with nothing else is left out as a note. If they are data, unmerge them and fill in each cell.`;
  }
}
