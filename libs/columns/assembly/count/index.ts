// Loops over one block of rows, which src/count calls in turn. Arrays are given by their addresses, and vector loads and
// stores may reach 32 bytes past their ends. The memory may be shared among threads, so nothing here is static.
export * from './keys';
export * from './lookups';
export * from './tests';

export function clear(start: usize, bytes: usize): void {
  const zeros = i8x16.splat(0);
  for (const end = start + bytes; start < end; start += 32) {
    v128.store(start, zeros);
    v128.store(start, zeros, 16);
  }
}

/**
 * Brings bytes into the processor's cache. In so short a loop, it waits for many of their lines at once. The result
 * only keeps the compilers from dropping the loads.
 */
export function prefetch(start: usize, bytes: usize): u32 {
  let fetched: u32 = 0;
  const end = start + bytes;
  for (; start + 192 < end; start += 256)
    fetched |= load<u8>(start) | load<u8>(start, 64) | load<u8>(start, 128) | load<u8>(start, 192);
  return fetched;
}
