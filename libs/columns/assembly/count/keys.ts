// Each row of a block has a 32-bit cell: the address of its count. Each key adds its group, times a stride, to it.
import { codeAt, codeOfWidth, lookUp } from './codes';

export function startCells(cells: usize, rows: usize, counts: usize): void {
  const first = i32x4.splat(<i32>counts);
  for (const end = cells + rows * 4; cells < end; cells += 32) {
    v128.store(cells, first);
    v128.store(cells, first, 16);
  }
}

// @inline
function addFour(cells: usize, groups: v128, strides: v128): void {
  v128.store(cells, i32x4.add(v128.load(cells), i32x4.mul(groups, strides)));
}

/** For all rows, kept or not. `table` has each value's group as a byte. */
export function addByBytes(cells: usize, rows: usize, codes: usize, table: usize, values: usize, stride: i32): void {
  const sixteens = i8x16.splat(16);
  const strides = i32x4.splat(stride);
  for (const end = codes + rows; codes < end; codes += 16, cells += 64) {
    const groups = lookUp(v128.load(codes), table, table + values, sixteens);
    const low = i16x8.extend_low_i8x16_u(groups);
    const high = i16x8.extend_high_i8x16_u(groups);
    addFour(cells, i32x4.extend_low_i16x8_u(low), strides);
    addFour(cells + 16, i32x4.extend_high_i16x8_u(low), strides);
    addFour(cells + 32, i32x4.extend_low_i16x8_u(high), strides);
    addFour(cells + 48, i32x4.extend_high_i16x8_u(high), strides);
  }
}

// @inline
function addCodes<Code>(cells: usize, kept: usize, end: usize, codes: usize, steps: usize): void {
  for (; kept < end; kept += 2) {
    const row = <usize>load<u16>(kept);
    store<u32>(cells + row * 4, load<u32>(cells + row * 4) + load<u32>(steps + codeAt<Code>(codes, row) * 4));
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
    store<u32>(cells + row * 4, load<u32>(cells + row * 4) + highest);
  }
}

export function count(cells: usize, kept: usize, end: usize): void {
  for (; kept < end; kept += 2) {
    const cell = load<usize>(cells + <usize>load<u16>(kept) * 4);
    store<u32>(cell, load<u32>(cell) + 1);
  }
}

/**
 * Counts a row under each distinct group of its list. This key's stride is one count, and `marks` has, for each of its
 * groups, where the last list that had it ends: so no two rows have the same mark, and none has 0.
 */
export function countLists(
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
    const cell = load<usize>(cells + row * 4);
    for (let at = load<usize>(offsets + row * 4), last = load<usize>(offsets + row * 4, 4); at < last; at++) {
      const step = load<usize>(steps + codeOfWidth(items, width, at) * 4);
      store<u32>(cell + step, load<u32>(cell + step) + <u32>(load<usize>(marks + step) != last));
      store<usize>(marks + step, last);
    }
  }
}
