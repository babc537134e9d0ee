import { QUOTE, SPACE } from './bytes';
import { Column } from './column';
import { fieldEnd, fieldStart } from './splitter';

// @inline
function isSpaces(start: usize, end: usize): bool {
  const spaces = i8x16.splat(SPACE);
  for (; start < end; start += 16) {
    const others = i8x16.bitmask(i8x16.ne(v128.load(start), spaces));
    if (others) return start + <usize>ctz(others) >= end;
  }
  return true;
}

/** Several fields of every row, of which the filled ones go into one column, and so through one dictionary. */
@unmanaged
export class Slots {
  /** Where each row's values start in the column, and where the last row's end. */
  offsets: usize;
  filled: u32 = 0;
  /** Each slot's field, first byte and end. The end is 0 for a delimited field. */
  private places: usize;
  private placesEnd: usize;
  /** Whether they are in the order of the line, so that one look shows that the rest are empty. */
  private ascend: bool = true;

  constructor(
    private column: Column,
    count: usize,
    maxRows: usize,
  ) {
    this.places = this.placesEnd = heap.alloc(count * 12);
    this.offsets = heap.alloc((maxRows + 1) * 4);
    store<u32>(this.offsets, 0);
  }

  addPlace(field: usize, from: usize, to: usize): void {
    const before = this.placesEnd - 12;
    if (before >= this.places && (field < load<usize>(before) || from < load<usize>(before, 8))) this.ascend = false;
    store<usize>(this.placesEnd, field);
    store<usize>(this.placesEnd, from, 4);
    store<usize>(this.placesEnd, to, 8);
    this.placesEnd += 12;
  }

  /** Adds one slot of a row, given the bounds of its field. */
  add(row: u32, slot: usize, start: usize, end: usize): void {
    const place = this.places + slot * 12;
    if (load<usize>(place, 8)) this.addFixed(place, start, end);
    else this.addDelimited(start, end);
    store<u32>(this.offsets + row * 4, this.filled, 4);
  }

  /** Adds the rows that the splitter has just listed. A row ends at the first empty slot, unless a later one is filled. */
  addBatch(base: usize, firstRow: u32, rows: u32): void {
    const last = this.placesEnd - 12;
    for (let row: u32 = 0; row < rows; row++) {
      if (load<usize>(last, 8)) this.addFixedRow(last, base + fieldStart(row, 0), base + fieldEnd(row, 0));
      else this.addDelimitedRow(last, base, row);
      store<u32>(this.offsets + (firstRow + row) * 4, this.filled, 4);
    }
  }

  // @inline
  private addDelimitedRow(last: usize, base: usize, row: u32): void {
    const lastField = load<usize>(last);
    const end = fieldEnd(row, lastField);
    for (let place = this.places; place <= last; place += 12) {
      const field = load<usize>(place);
      const start = fieldStart(row, field);
      // Only separators are left.
      if (end - start == lastField - field && this.ascend) break;
      this.addDelimited(base + start, base + fieldEnd(row, field));
    }
  }

  // @inline
  private addFixedRow(last: usize, line: usize, lineEnd: usize): void {
    const end = min(lineEnd, line + load<usize>(last, 8));
    for (let place = this.places; place <= last; place += 12) {
      if (isSpaces(line + load<usize>(place, 4), end) && this.ascend) break;
      this.addFixed(place, line, lineEnd);
    }
  }

  // @inline
  private addDelimited(start: usize, end: usize): void {
    if (end - start > <usize>(load<u8>(start) == QUOTE) * 2) this.column.addText(this.filled++, start, end);
  }

  // @inline
  private addFixed(place: usize, line: usize, lineEnd: usize): void {
    const end = min(lineEnd, line + load<usize>(place, 8));
    const start = line + load<usize>(place, 4);
    if (!isSpaces(start, end)) this.column.addText(this.filled++, start, end);
  }
}
