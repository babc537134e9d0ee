import { BOM_START, CR, CTRL_Z, LF, QUOTE, SPACE } from './bytes';
import { listBits, maskOf, maskOfEither, prefixXor } from './masks';

/** A batch of rows lies within this many bytes, which stay in the processor's cache while they are coded. */
const WINDOW: usize = 16384;
/** A row has a byte and a line's end. */
export const MAX_BATCH_ROWS: i32 = <i32>WINDOW / 2;
/** Where each field of the batch starts, from the batch's start. A field ends one byte before the next entry. */
const STARTS = memory.data((<i32>WINDOW + 16) * 2, 16);
/** For each row of the batch, the address of its first field in `STARTS`. */
const ROWS = memory.data(MAX_BATCH_ROWS * 4, 16);

// @inline
export function fieldStart(row: u32, field: usize): usize {
  return load<u16>(load<u32>(row * 4, ROWS) + field * 2);
}

// @inline
export function fieldEnd(row: u32, field: usize): usize {
  return <usize>load<u16>(load<u32>(row * 4, ROWS) + field * 2, 2) - 1;
}

/** Finds the fields of usual records, a batch at a time. */
@unmanaged
export class Splitter {
  /** The start of the next record, and its line. */
  position: usize = 0;
  line: u32 = 0;

  constructor(
    /** LF for lines that have neither separators nor quoting. */
    private separator: u8,
    private fields: usize,
    private minLength: usize,
    /** The header's printable ASCII without quotes and separators, ending in 0. */
    private outline: usize,
    /** The field at which a row is compared with the outline. */
    private outlineFrom: usize,
  ) {}

  /** Whether a row could be blank or repeat the header. Most rows show at their first byte that they cannot. */
  // @inline
  private followsOutline(start: usize, end: usize): bool {
    for (let expected = this.outline; start < end; start++) {
      const byte = load<u8>(start);
      if (<i8>byte <= <i8>SPACE || byte == QUOTE || byte == this.separator) continue;
      if ((byte | 0x20) != (load<u8>(expected++) | 0x20)) return false;
    }
    return true;
  }

  // @inline
  private isUsual(base: usize, first: usize, last: usize): bool {
    if (last - first != this.fields * 2) return false;
    const start = base + load<u16>(first);
    const end = base + load<u16>(last) - 1;
    if (end - start < this.minLength || load<u8>(start) == BOM_START || load<u8>(start) == CTRL_Z) return false;
    return !this.followsOutline(base + load<u16>(first + this.outlineFrom * 2), end);
  }

  /** Lists the rows from `position` up to the window's end or an unusual record, and writes their lines to `lines`. */
  split(end: usize, lines: usize): u32 {
    const base = this.position;
    const stop = min(end, base + WINDOW);
    const separator = i8x16.splat(this.separator);
    const quote = i8x16.splat(QUOTE);
    const lf = i8x16.splat(LF);
    const cr = i8x16.splat(CR);
    const quoting = this.separator != LF;
    let rows: u32 = 0;
    let line = this.line;
    let first = STARTS;
    let listed = STARTS + 2;
    store<u16>(STARTS, 0);
    // What the last byte of the block before was.
    let wasQuoted: u64 = 0;
    let wasMark: u64 = 1;
    let wasClosing: u64 = 0;

    for (let block = base; block < stop; block += 64) {
      const newlines = maskOfEither(block, lf, cr);
      const quotes = quoting ? maskOf(block, quote) : 0;
      let ends = newlines | maskOf(block, separator);
      const marks = ends | quotes;
      let quoted: u64 = 0;
      let strays: u64 = 0;
      if (quotes | wasQuoted | wasClosing) {
        quoted = prefixXor(quotes) ^ wasQuoted;
        const closing = quotes & ~quoted;
        // A quote opens right after a separator, a line's end or another quote, and closes right before one.
        strays = (quotes & quoted & ~((marks << 1) | wasMark)) | (((closing << 1) | wasClosing) & ~marks);
        ends &= ~quoted;
        wasQuoted = <u64>((<i64>quoted) >> 63);
        wasClosing = closing >> 63;
      }
      wasMark = marks >> 63;
      if (ends) listBits(ends, block - base + 1, listed);

      for (let left = newlines; left != 0; left &= left - 1) {
        const at = block + <usize>ctz(left);
        const before = (left - 1) & ~left;
        line += <u32>(load<u8>(at) == CR || load<u8>(at - 1) != CR);
        if (quoted & (before + 1)) continue;
        const last = listed + <usize>popcnt(ends & before) * 2;
        if (at > this.position) {
          if (strays & before || !this.isUsual(base, first, last)) return rows;
          store<u32>(ROWS + rows * 4, first);
          store<u32>(lines + rows++ * 4, this.line);
        }
        first = last;
        this.position = at + 1;
        this.line = line;
      }
      if (strays) break;
      listed += <usize>popcnt(ends) * 2;
    }
    return rows;
  }
}
