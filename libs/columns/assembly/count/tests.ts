// A block's kept rows are first a mask of bytes, and then a list of 16-bit positions from `kept` up to `end`.
// A test's table has 0xff for a value that passes. Tests of the list return its new end.
import { codeAt, codeOfWidth, lookUp } from './codes';

export function maskByBytes(mask: usize, rows: usize, codes: usize, table: usize, values: usize): void {
  const sixteens = i8x16.splat(16);
  for (let row: usize = 0; row < rows; row += 16) {
    const passing = lookUp(v128.load(codes + row), table, table + values, sixteens);
    v128.store(mask + row, v128.and(v128.load(mask + row), passing));
  }
}

/** `setBits` has, for each value of a byte, the positions of its set bits as eight 16-bit numbers. */
export function listMasked(mask: usize, rows: usize, setBits: usize, kept: usize): usize {
  v128.store(mask + rows, i8x16.splat(0));
  const eights = i16x8.splat(8);
  let firsts = i16x8.splat(0);
  for (let row: usize = 0; row < rows; row += 16) {
    const bits = i8x16.bitmask(v128.load(mask + row));
    v128.store(kept, i16x8.add(v128.load(setBits + ((bits & 0xff) << 4)), firsts));
    kept += popcnt(bits & 0xff) << 1;
    firsts = i16x8.add(firsts, eights);
    v128.store(kept, i16x8.add(v128.load(setBits + ((bits >> 8) << 4)), firsts));
    kept += popcnt(bits >> 8) << 1;
    firsts = i16x8.add(firsts, eights);
  }
  return kept;
}

// @inline
function keepCodes<Code>(kept: usize, end: usize, codes: usize, table: usize): usize {
  let to = kept;
  for (; kept < end; kept += 2) {
    const row = <usize>load<u16>(kept);
    store<u16>(to, row);
    to += load<u8>(table + codeAt<Code>(codes, row)) & 2;
  }
  return to;
}

export function keepByCodes(kept: usize, end: usize, codes: usize, width: usize, table: usize): usize {
  return width == 2 ? keepCodes<u16>(kept, end, codes, table) : keepCodes<u32>(kept, end, codes, table);
}

/** Looks at the items of the kept rows only. `flip` is 0xff to keep the rows of which no item passes. */
export function keepByLists(
  kept: usize,
  end: usize,
  offsets: usize,
  items: usize,
  width: usize,
  table: usize,
  flip: u32,
): usize {
  let to = kept;
  for (; kept < end; kept += 2) {
    const row = <usize>load<u16>(kept);
    let passes: u32 = 0;
    for (let at = load<usize>(offsets + row * 4), last = load<usize>(offsets + row * 4, 4); at < last; at++) {
      passes |= load<u8>(table + codeOfWidth(items, width, at));
    }
    store<u16>(to, row);
    to += (passes ^ flip) & 2;
  }
  return to;
}

// @inline
function runTotals<Code>(items: usize, count: usize, table: usize, totals: usize): void {
  let total: u32 = 0;
  store<u32>(totals, 0);
  for (const last = items + count * sizeof<Code>(); items < last; items += sizeof<Code>()) {
    total += load<u8>(table + <usize>load<Code>(items));
    store<u32>((totals += 4), total);
  }
}

/**
 * As `keepByLists`, for when many rows are kept: a loop for each list would mispredict its end. This keeps a running
 * total over all the block's items, and a row passes if the total grows within it.
 */
export function keepByTotals(
  kept: usize,
  end: usize,
  offsets: usize,
  items: usize,
  width: usize,
  table: usize,
  flip: u32,
  rows: usize,
  totals: usize,
): usize {
  const first = load<usize>(offsets);
  const count = load<usize>(offsets + rows * 4) - first;
  if (width == 1) runTotals<u8>(items + first, count, table, totals);
  else if (width == 2) runTotals<u16>(items + first * 2, count, table, totals);
  else runTotals<u32>(items + first * 4, count, table, totals);
  const base = totals - first * 4;
  const negated = flip & 1;
  let to = kept;
  for (; kept < end; kept += 2) {
    const row = <usize>load<u16>(kept);
    const before = load<u32>(base + load<usize>(offsets + row * 4) * 4);
    const after = load<u32>(base + load<usize>(offsets + row * 4, 4) * 4);
    store<u16>(to, row);
    to += ((<u32>(before != after)) ^ negated) << 1;
  }
  return to;
}
