// Ways to look `count` codes up in a table of bytes. Each sets the bits that it finds in the code's byte of `found`.
import { codeAt } from './codes';

// @inline
function setBits(found: usize, bits: v128): void {
  v128.store(found, v128.or(v128.load(found), bits));
}

/** For one-byte codes, the 16 entries from `first` on. A swizzle gives 0 for an index beyond them. */
export function lookUpSixteen(found: usize, count: usize, codes: usize, table: usize, first: u8): void {
  const entries = v128.load(table + first);
  const firsts = i8x16.splat(first);
  for (const end = found + count; found < end; found += 16, codes += 16)
    setBits(found, i8x16.swizzle(entries, i8x16.sub(v128.load(codes), firsts)));
}

// A run is the codes from `first` up to `beyond`, which all have one entry, and may wrap around. It is shifted to the lowest signed numbers,
// so that one comparison finds it.
export function lookUpByteRun(found: usize, count: usize, codes: usize, first: i32, beyond: i32, entry: u8): void {
  const shift = i8x16.splat(<i8>(0x80 - first));
  const limit = i8x16.splat(<i8>(0x80 + beyond - first));
  const entries = i8x16.splat(entry);
  for (const end = found + count; found < end; found += 16, codes += 16)
    setBits(found, v128.and(entries, i8x16.gt_s(limit, i8x16.add(v128.load(codes), shift))));
}

export function lookUpWideRun(found: usize, count: usize, codes: usize, first: i32, beyond: i32, entry: u8): void {
  const shift = i16x8.splat(<i16>(0x8000 - first));
  const limit = i16x8.splat(<i16>(0x8000 + beyond - first));
  const entries = i8x16.splat(entry);
  for (const end = found + count; found < end; found += 16, codes += 32) {
    const low = i16x8.gt_s(limit, i16x8.add(v128.load(codes), shift));
    const high = i16x8.gt_s(limit, i16x8.add(v128.load(codes, 16), shift));
    setBits(found, v128.and(entries, i8x16.narrow_i16x8_s(low, high)));
  }
}

// @inline
function entryOf<Code>(codes: usize, at: usize, table: usize): u32 {
  return load<u8>(table + codeAt<Code>(codes, at));
}

// @inline
function lookUpCodes<Code>(found: usize, end: usize, codes: usize, table: usize): void {
  for (; found + 4 <= end; found += 4, codes += 4 * sizeof<Code>()) {
    const low = entryOf<Code>(codes, 0, table) | (entryOf<Code>(codes, 1, table) << 8);
    const high = entryOf<Code>(codes, 2, table) | (entryOf<Code>(codes, 3, table) << 8);
    store<u32>(found, load<u32>(found) | low | (high << 16));
  }
  for (; found < end; found++, codes += sizeof<Code>())
    store<u8>(found, load<u8>(found) | entryOf<Code>(codes, 0, table));
}

export function lookUpEach(found: usize, count: usize, codes: usize, width: usize, table: usize): void {
  if (width == 1) lookUpCodes<u8>(found, found + count, codes, table);
  else if (width == 2) lookUpCodes<u16>(found, found + count, codes, table);
  else lookUpCodes<u32>(found, found + count, codes, table);
}
