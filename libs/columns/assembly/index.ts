// Loops over whole columns. src/kernel.ts lays the memory out, with 16 spare bytes after each array.
import { wordAt } from './words';

export * from './gather';
export * from './hashed';
export * from './lists';
export * from './texts';

/** Cuts `codes` into runs of `bytes`, and lays run k over `packed`, shifted by k * bits. */
export function packPlanes(codes: usize, packed: usize, bytes: usize, bits: i32): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    let word = i8x16.splat(0);
    for (let shift = 0, from = codes + at; shift < 8; shift += bits, from += bytes) {
      word = v128.or(word, i8x16.shl(v128.load(from), shift));
    }
    v128.store(packed + at, word);
  }
}

export function unpackPlanes(packed: usize, codes: usize, bytes: usize, bits: i32): void {
  const mask = i8x16.splat(<i8>(((<i32>1) << bits) - 1));
  for (let shift = 0, to = codes; shift < 8; shift += bits, to += bytes) {
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(to + at, v128.and(i16x8.shr_u(v128.load(packed + at), shift), mask));
    }
  }
}

// @inline
function fourCodes(codes: usize, width: usize, row: usize): v128 {
  if (width == 1) return i32x4.extend_low_i16x8_u(v128.load8x8_u(codes + row));
  return width == 2 ? v128.load16x4_u(codes + row * 2) : v128.load(codes + row * 4);
}

/** `keys = keys * base + codes` */
export function appendDigit(keys: usize, base: i32, codes: usize, width: usize, rows: usize): void {
  const bases = i32x4.splat(base);
  for (let row: usize = 0; row < rows; row += 4) {
    const at = keys + row * 4;
    v128.store(at, i32x4.add(i32x4.mul(v128.load(at), bases), fourCodes(codes, width, row)));
  }
}

/**
 * Turns each key into its group's number, lists each group's first row and sum of weights, and returns how many groups
 * there are. Without `weights`, a row weighs 1. `slots` has a zero for each possible key, and is left so.
 */
export function group(
  keys: usize,
  weights: usize,
  rows: u32,
  slots: usize,
  firsts: usize,
  sums: usize,
  used: usize,
): u32 {
  let groups: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const slot = slots + load<u32>(keys + row * 4) * 4;
    let id = load<u32>(slot) - 1;
    if (<i32>id < 0) {
      id = groups++;
      store<u32>(slot, groups);
      store<u32>(used + id * 4, slot);
      store<u32>(firsts + id * 4, row);
      store<f64>(sums + id * 8, 0);
    }
    store<u32>(keys + row * 4, id);
    store<f64>(sums + id * 8, load<f64>(sums + id * 8) + (weights ? load<f64>(weights + row * 8) : 1));
  }
  for (let id: u32 = 0; id < groups; id++) store<u32>(load<u32>(used + id * 4), 0);
  return groups;
}

/** As `group` without weights, for a caller that needs no row's group. It counts in the slots, and leaves `keys` alone. */
export function countKeys(keys: usize, rows: u32, slots: usize, firsts: usize, sums: usize): u32 {
  let groups: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const slot = slots + load<u32>(keys + row * 4) * 4;
    const count = load<u32>(slot);
    store<u32>(slot, count + 1);
    if (count == 0) store<u32>(firsts + groups++ * 4, row);
  }
  for (let id: u32 = 0; id < groups; id++) {
    const slot = slots + load<u32>(keys + load<u32>(firsts + id * 4) * 4) * 4;
    store<f64>(sums + id * 8, <f64>load<u32>(slot));
    store<u32>(slot, 0);
  }
  return groups;
}

/**
 * Numbers the codes in the order they first appear, lists them in `used`, and returns how many they are. `slots` has a
 * zero for each possible code.
 */
export function renumber(codes: usize, slots: usize, used: usize, ids: usize, width: usize, rows: u32): u32 {
  let count: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    const code = <u32>wordAt(codes, width, row);
    const known = load<u32>(slots + code * 4);
    const isNew = <u32>(known == 0);
    count += isNew;
    const id = known + count * isNew;
    store<u32>(slots + code * 4, id);
    store<u32>(ids + row * 4, id - 1);
  }
  // In the loop above, this store's address would wait for the slot, and hold the next rows' loads back.
  for (let row: u32 = 0; row < rows; row++)
    store<u32>(used + load<u32>(ids + row * 4) * 4, <u32>wordAt(codes, width, row));
  return count;
}
