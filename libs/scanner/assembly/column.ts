import { QUOTE } from './bytes';
import { parseDecimal } from './decimal';
import { Dictionary } from './dictionary';
import { fieldEnd, fieldStart } from './splitter';

/** Vector loads and stores may run this far past the end of an array. */
const SLACK: usize = 64;

/** One wanted field of every row. Values keep their quotes. */
@unmanaged
export class Column {
  dictionary: Dictionary = new Dictionary();
  codes: usize;
  numbers: usize;

  constructor(
    private field: usize,
    /** The bytes of a fixed-width line. `to` is 0 for a delimited field. */
    private from: usize,
    private to: usize,
    numeric: bool,
    maxRows: usize,
  ) {
    this.codes = heap.alloc(maxRows * 4 + SLACK);
    this.numbers = numeric ? heap.alloc(maxRows * 8) : 0;
  }

  /** Adds a row's value, given the bounds of its field. */
  // @inline
  add(row: u32, start: usize, end: usize): void {
    if (this.to) {
      end = min(end, start + this.to);
      start = min(end, start + this.from);
    }
    let number: f64 = NaN;
    if (this.numbers) {
      const quotes = <usize>(!this.to && start < end && load<u8>(start) == QUOTE);
      number = parseDecimal(start + quotes, end - quotes);
      store<f64>(this.numbers + row * 8, number);
    }
    store<u32>(this.codes + row * 4, isNaN(number) ? this.dictionary.codeOf(start, end - start) : 0);
  }

  // @inline
  addText(row: u32, start: usize, end: usize): void {
    store<u32>(this.codes + row * 4, this.dictionary.codeOfUsual(start, end - start));
  }

  /** Adds the rows that the splitter has just listed. */
  addBatch(base: usize, firstRow: u32, rows: u32): void {
    const wholeText = !this.to && !this.numbers;
    if (wholeText && this.dictionary.isLarge) {
      this.dictionary.codeAll(base, this.field, this.codes + firstRow * 4, rows);
      return;
    }
    for (let row: u32 = 0; row < rows; row++) {
      if (wholeText) row = this.dictionary.codeKnown(base, this.field, this.codes + firstRow * 4, row, rows);
      if (row == rows) break;
      this.add(firstRow + row, base + fieldStart(row, this.field), base + fieldEnd(row, this.field));
    }
  }

  /** Rewrites the codes in place, with `width` bytes for each. */
  narrow(rows: u32, width: u32): void {
    if (width == 4) return;
    const end = this.codes + rows * 4;
    for (let from = this.codes, to = from; from < end; from += 64, to += 16 * width) {
      const low = i16x8.narrow_i32x4_u(v128.load(from), v128.load(from, 16));
      const high = i16x8.narrow_i32x4_u(v128.load(from, 32), v128.load(from, 48));
      v128.store(to, width == 1 ? i8x16.narrow_i16x8_u(low, high) : low);
      if (width == 2) v128.store(to, high, 16);
    }
  }
}
