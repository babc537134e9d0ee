// Loops over one block of rows, which src/count/dense.ts calls in turn. Arrays are given by their addresses, and vector
// loads may read up to 15 bytes past their ends. The memory may be shared among threads, so nothing here is static.
export * from './keys';
export * from './tests';

export function fill(start: usize, bytes: usize, byte: u8): void {
  const bytes16 = i8x16.splat(byte);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(start + at, bytes16);
}
