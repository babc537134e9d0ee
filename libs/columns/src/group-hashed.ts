import type { Codes } from './frame';
import { type Digit, keysOf, layOut } from './kernel';

/** Rows with equal values share a group. Groups are numbered in the order they first appear. */
export interface Groups {
  /** Each row's group. */
  ids: Uint32Array;
  /** Each group's first row. */
  firsts: Uint32Array;
}

/** Groups rows by digits whose range fits 31 bits, and perhaps by one more column of numbers or codes. */
export function groupHashed(digits: readonly Digit[], length: number, numbers?: Float64Array | Codes): Groups {
  keysOf(digits, length);
  const bits = 33 - Math.clz32(length);
  const { kernel, buffer, at } = layOut(4 * length, numbers ? 8 * length : 0, 4 * 2 ** bits, 4 * length, 4 * length);
  const [keys, given, slots, ids, firsts] = at;
  if (numbers) new Float64Array(buffer, given, length).set(numbers);
  new Uint32Array(buffer, slots, 2 ** bits).fill(0);
  // The seed is random, so that no file can be made to collide. The groups do not depend on it.
  const groups = kernel.groupHashed(
    keys,
    numbers ? given : 0,
    slots,
    ids,
    firsts,
    length,
    bits,
    Math.random() * 2 ** 31,
  );
  return { ids: new Uint32Array(buffer, ids, length).slice(), firsts: new Uint32Array(buffer, firsts, groups).slice() };
}
