// Groups rows by a key and a number, where the possible keys are too many for a slot each.

// eslint-disable-next-line no-loss-of-precision -- A 64-bit integer in AssemblyScript.
const GOLDEN: u64 = 0x9e3779b97f4a7c15;
const BATCH_ROWS: u32 = 256;
const HASHES = memory.data(<i32>BATCH_ROWS * 4 + 4, 16);

/** Equal numbers have equal bits here: adding 0 turns -0 into 0, and every NaN becomes one value. */
// @inline
function bitsAt(numbers: usize, row: u32): u64 {
  const number = numbers ? load<f64>(numbers + row * 8) : 0;
  return isNaN(number) ? u64.MAX_VALUE : reinterpret<u64>(number + 0);
}

// @inline
function hashAt(keys: usize, numbers: usize, row: u32, seed: u32): u32 {
  const hash = (bitsAt(numbers, row) ^ ((<u64>load<u32>(keys + row * 4) + seed) * GOLDEN)) * GOLDEN;
  return <u32>(((hash ^ (hash >> 32)) * GOLDEN) >> 32);
}

// @inline
function areEqual(keys: usize, numbers: usize, row: u32, other: u32): bool {
  return load<u32>(keys + row * 4) == load<u32>(keys + other * 4) && bitsAt(numbers, row) == bitsAt(numbers, other);
}

/** Lists a batch's hashes, and loads their slots. The shorter a loop, the more of its cache misses overlap. */
function prefetch(keys: usize, numbers: usize, slots: usize, bits: u32, start: u32, rows: u32, seed: u32): void {
  for (let at: u32 = 0; at < rows; at++) store<u32>(at * 4, hashAt(keys, numbers, start + at, seed), HASHES);
  let fetched: u32 = 0;
  for (let at: u32 = 0; at < rows; at++) fetched += load<u32>(slots + (load<u32>(at * 4, HASHES) >> (32 - bits)) * 4);
  // The store keeps the compilers from dropping the loads.
  store<u32>(BATCH_ROWS * 4, fetched, HASHES);
}

/**
 * Writes each row's group and each group's first row, and returns how many groups there are. `numbers` may be 0.
 * `slots` is a table of 2 ** bits zeros, more than there are rows. A slot gets a row's number plus 1 in its low bits, and
 * the rest of that row's hash above them, which spares most collisions a look at the row.
 */
export function groupHashed(
  keys: usize,
  numbers: usize,
  slots: usize,
  ids: usize,
  firsts: usize,
  rows: u32,
  bits: u32,
  seed: u32,
): u32 {
  const low: u32 = (1 << bits) - 1;
  let groups: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    if (row % BATCH_ROWS == 0) prefetch(keys, numbers, slots, bits, row, min(BATCH_ROWS, rows - row), seed);
    const hash = load<u32>((row % BATCH_ROWS) * 4, HASHES);
    const rest = hash << bits;
    let slot = hash >> (32 - bits);
    let held = load<u32>(slots + slot * 4);
    while (held && ((held ^ rest) > low || !areEqual(keys, numbers, row, (held & low) - 1))) {
      slot = (slot + 1) & low;
      held = load<u32>(slots + slot * 4);
    }
    if (held) store<u32>(ids + row * 4, load<u32>(ids + ((held & low) - 1) * 4));
    else {
      store<u32>(slots + slot * 4, rest | (row + 1));
      store<u32>(ids + row * 4, groups);
      store<u32>(firsts + groups++ * 4, row);
    }
  }
  return groups;
}
