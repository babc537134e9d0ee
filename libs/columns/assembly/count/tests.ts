// Each row of a block has a byte in `dropped`, which a test that it fails sets to 0xff. The other rows are then listed as
// 16-bit positions, from `kept` up to `end`.
import { codeOfWidth } from './codes';

/** `setBits` has, for each value of a byte, the positions of its set bits as eight 16-bit numbers. */
export function listKept(dropped: usize, rows: usize, setBits: usize, kept: usize): usize {
  // What follows the last row counts as dropped.
  v128.store(dropped + rows, i8x16.splat(-1));
  const eights = i16x8.splat(8);
  let firsts = i16x8.splat(0);
  for (let row: usize = 0; row < rows; row += 16) {
    const bits = i8x16.bitmask(v128.load(dropped + row)) ^ 0xffff;
    v128.store(kept, i16x8.add(v128.load(setBits + ((bits & 0xff) << 4)), firsts));
    kept += popcnt(bits & 0xff) << 1;
    firsts = i16x8.add(firsts, eights);
    v128.store(kept, i16x8.add(v128.load(setBits + ((bits >> 8) << 4)), firsts));
    kept += popcnt(bits >> 8) << 1;
    firsts = i16x8.add(firsts, eights);
  }
  return kept;
}

/** Tests the kept rows' lists. `table` has 0xff for a value that fails. With `negated`, no item of a list may pass. */
export function dropByItems(
  dropped: usize,
  kept: usize,
  end: usize,
  offsets: usize,
  items: usize,
  width: usize,
  table: usize,
  negated: u32,
): u32 {
  // The lists lie far apart, so they are fetched first, as in `prefetch`.
  let fetched: u32 = 0;
  for (let at = kept; at < end; at += 2) fetched |= load<u8>(offsets + <usize>load<u16>(at) * 4);
  for (let at = kept; at < end; at += 2)
    fetched |= load<u8>(items + load<usize>(offsets + <usize>load<u16>(at) * 4) * width);
  for (; kept < end; kept += 2) {
    const row = <usize>load<u16>(kept);
    let fails: u32 = 1;
    for (let at = load<usize>(offsets + row * 4), last = load<usize>(offsets + row * 4, 4); at < last; at++) {
      fails &= load<u8>(table + codeOfWidth(items, width, at));
    }
    store<u8>(dropped + row, -(fails ^ negated));
  }
  return fetched;
}

/** Which of eight offsets lie beyond an item, as bits. */
// @inline
function beyond(offsets: usize, item: v128): u32 {
  const low = i32x4.bitmask(i32x4.gt_s(v128.load(offsets), item));
  return low | (i32x4.bitmask(i32x4.gt_s(v128.load(offsets, 16), item)) << 4);
}

/** Sets to 1 the byte of each row that has one of these items, which are 16-bit positions among the block's, in order. */
export function markRowsOf(marks: usize, listed: usize, end: usize, offsets: usize): void {
  const first = load<u32>(offsets);
  for (let row: usize = 0; listed < end; listed += 2) {
    const item = i32x4.splat(first + load<u16>(listed));
    let later: u32;
    while (!(later = beyond(offsets + row * 4 + 4, item))) row += 8;
    store<u8>(marks + (row += ctz(later)), 1);
  }
}
