// Loops over list columns. src/list-kernel.ts is their only caller.
import { wordAt } from './words';

/** Writes each list's size in 32 bits, and returns the largest. */
export function sizesOf(offsets: usize, rows: usize, sizes: usize): u32 {
  let longest: u32 = 0;
  for (let at: usize = 0; at < rows * 4; at += 4) {
    const size = load<u32>(offsets + at, 4) - load<u32>(offsets + at);
    store<u32>(sizes + at, size);
    longest = max(longest, size);
  }
  return longest;
}

export function offsetsOf(sizes: usize, width: usize, rows: usize, offsets: usize): void {
  let end: u32 = 0;
  store<u32>(offsets, 0);
  for (let row: usize = 0; row < rows; row++) store<u32>(offsets + row * 4, (end += <u32>wordAt(sizes, width, row)), 4);
}

let distinct: u32 = 0;

/** Adds an item unless its row has it. `marks` has, for each id, the last row that had it and its code, each plus 1. */
// @inline
function addItem(id: usize, row: u32, marks: usize, used: usize, items: usize, count: u32): u32 {
  const mark = marks + id * 8;
  if (!load<u32>(mark, 4)) {
    store<u32>(used + distinct * 4, id);
    store<u32>(mark, ++distinct, 4);
  }
  store<u32>(items + count * 4, load<u32>(mark, 4) - 1);
  count += <u32>(load<u32>(mark) != row + 1);
  store<u32>(mark, row + 1);
  return count;
}

/** See `joinLists` in src/list-kernel.ts. Lists the ids that are used in `used`, and returns how many they are. */
export function joinLists(
  firsts: usize,
  bounds: usize,
  parts: usize,
  starts: usize,
  ids: usize,
  marks: usize,
  used: usize,
  items: usize,
  offsets: usize,
  rows: u32,
  width: usize,
): u32 {
  let count: u32 = 0;
  store<u32>(offsets, (distinct = 0));
  for (let row: u32 = 0; row < rows; row++) {
    const before = count;
    const first = load<usize>(firsts + row * 4);
    if (first) count = addItem(first, row, marks, used, items, count);
    for (let slot = load<usize>(bounds + row * 4), last = load<usize>(bounds + row * 4, 4); slot < last; slot++) {
      const start = starts + <usize>wordAt(parts, width, slot) * 4;
      for (let at = load<usize>(start), end = load<usize>(start, 4); at < end; at++) {
        count = addItem(load<usize>(ids + at * 4), row, marks, used, items, count);
      }
    }
    if (count == before) count = addItem(0, row, marks, used, items, count);
    store<u32>(offsets + row * 4, count, 4);
  }
  return distinct;
}
