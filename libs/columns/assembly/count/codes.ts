/** Looks 16 one-byte codes up in a table of bytes, 16 entries at a time: a swizzle gives 0 for an index beyond them. */
// @inline
export function lookUp(codes: v128, table: usize, tableEnd: usize, sixteens: v128): v128 {
  let found = i8x16.swizzle(v128.load(table), codes);
  for (table += 16; table < tableEnd; table += 16) {
    codes = i8x16.sub(codes, sixteens);
    found = v128.or(found, i8x16.swizzle(v128.load(table), codes));
  }
  return found;
}

// @inline
export function codeAt<Code>(codes: usize, at: usize): usize {
  return <usize>load<Code>(codes + at * sizeof<Code>());
}

/** For loops in which a branch on the width costs little beside the rest. */
// @inline
export function codeOfWidth(codes: usize, width: usize, at: usize): usize {
  if (width == 2) return codeAt<u16>(codes, at);
  return width == 1 ? codeAt<u8>(codes, at) : codeAt<u32>(codes, at);
}
