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
