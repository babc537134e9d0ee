// Each row of a block has a 16-bit cell, to which each key adds its group times a stride. The cell picks a line of the
// table of counts, and one last key may pick the count within that line.
import { codeAt, codeOfWidth } from './codes';

/** For all rows, kept or not. `found` has each row's group as a byte. */
export function addFound(cells: usize, rows: usize, found: usize, stride: i16): void {
  const strides = i16x8.splat(stride);
  for (const end = found + rows; found < end; found += 16, cells += 32) {
    v128.store(cells, i16x8.add(v128.load(cells), i16x8.mul(v128.load8x8_u(found), strides)));
    v128.store(cells, i16x8.add(v128.load(cells, 16), i16x8.mul(v128.load8x8_u(found, 8), strides)), 16);
  }
}

// @inline
function addTo(cells: usize, row: usize, step: u32): void {
  store<u16>(cells + row * 2, load<u16>(cells + row * 2) + step);
}

// @inline
function addCodes<Code>(cells: usize, kept: usize, end: usize, codes: usize, steps: usize): void {
  for (; kept < end; kept += 2) {
    const row = <usize>load<u16>(kept);
    addTo(cells, row, load<u32>(steps + codeAt<Code>(codes, row) * 4));
  }
}

/** `steps` has each value's group times the stride, in 32 bits. */
export function addByCodes(cells: usize, kept: usize, end: usize, codes: usize, width: usize, steps: usize): void {
  if (width == 1) addCodes<u8>(cells, kept, end, codes, steps);
  else if (width == 2) addCodes<u16>(cells, kept, end, codes, steps);
  else addCodes<u32>(cells, kept, end, codes, steps);
}

export function addHighest(
  cells: usize,
  kept: usize,
  end: usize,
  offsets: usize,
  items: usize,
  width: usize,
  steps: usize,
): void {
  for (; kept < end; kept += 2) {
    const row = <usize>load<u16>(kept);
    let highest: u32 = 0;
    for (let at = load<usize>(offsets + row * 4), last = load<usize>(offsets + row * 4, 4); at < last; at++) {
      highest = max(highest, load<u32>(steps + codeOfWidth(items, width, at) * 4));
    }
    addTo(cells, row, highest);
  }
}

// @inline
function lineOf(counts: usize, lineBytes: usize, cells: usize, row: usize): usize {
  return counts + <usize>load<u16>(cells + row * 2) * lineBytes;
}

// @inline
function countIn(count: usize, more: u32): void {
  store<u32>(count, load<u32>(count) + more);
}

/** Without a last key, a line is one count. */
export function count(counts: usize, cells: usize, kept: usize, end: usize): void {
  for (; kept < end; kept += 2) countIn(lineOf(counts, 4, cells, load<u16>(kept)), 1);
}

// @inline
function countCodes<Code>(
  counts: usize,
  lineBytes: usize,
  cells: usize,
  kept: usize,
  end: usize,
  codes: usize,
  steps: usize,
): void {
  for (; kept < end; kept += 2) {
    const row = <usize>load<u16>(kept);
    countIn(lineOf(counts, lineBytes, cells, row) + load<usize>(steps + codeAt<Code>(codes, row) * 4), 1);
  }
}

/** A last key's `steps` has each value's place in a line, in bytes. */
export function countByCodes(
  counts: usize,
  lineBytes: usize,
  cells: usize,
  kept: usize,
  end: usize,
  codes: usize,
  width: usize,
  steps: usize,
): void {
  if (width == 1) countCodes<u8>(counts, lineBytes, cells, kept, end, codes, steps);
  else if (width == 2) countCodes<u16>(counts, lineBytes, cells, kept, end, codes, steps);
  else countCodes<u32>(counts, lineBytes, cells, kept, end, codes, steps);
}

/**
 * Counts a row under each distinct group of its list. `marks` is a line that has, for each group, where the last list
 * that had it ends: so no two rows have the same mark, and none has 0.
 */
export function countByLists(
  counts: usize,
  lineBytes: usize,
  cells: usize,
  kept: usize,
  end: usize,
  offsets: usize,
  items: usize,
  width: usize,
  steps: usize,
  marks: usize,
): void {
  for (; kept < end; kept += 2) {
    const row = <usize>load<u16>(kept);
    const line = lineOf(counts, lineBytes, cells, row);
    for (let at = load<usize>(offsets + row * 4), last = load<usize>(offsets + row * 4, 4); at < last; at++) {
      const step = load<usize>(steps + codeOfWidth(items, width, at) * 4);
      countIn(line + step, <u32>(load<usize>(marks + step) != last));
      store<usize>(marks + step, last);
    }
  }
}
