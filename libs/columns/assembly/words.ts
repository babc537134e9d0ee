// @inline
export function wordAt(array: usize, width: usize, at: usize): u64 {
  if (width == 1) return load<u8>(array + at);
  if (width == 2) return load<u16>(array + at * 2);
  return width == 4 ? load<u32>(array + at * 4) : load<u64>(array + at * 8);
}
