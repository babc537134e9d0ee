import { allocateCodes, type Codes } from './frame';
import { KERNEL } from './kernel.generated';

/** What assembly/index.ts exports. Arrays are given by their addresses. */
interface Exports {
  memory: WebAssembly.Memory;
  packPlanes(codes: number, packed: number, bytes: number, bits: number): void;
  unpackPlanes(packed: number, codes: number, bytes: number, bits: number): void;
  appendDigit(keys: number, base: number, codes: number, width: number, rows: number): void;
  group(keys: number, weights: number, rows: number, slots: number, firsts: number, sums: number, used: number): number;
  groupHashed(...arraysThenRowsBitsAndSeed: number[]): number;
  countKeys(keys: number, rows: number, slots: number, firsts: number, sums: number): number;
  renumber(...arraysThenWidthAndRows: number[]): number;
  pickTexts(...arraysThenCount: number[]): void;
  sizesOf(offsets: number, rows: number, sizes: number): number;
  offsetsOf(sizes: number, width: number, rows: number, offsets: number): void;
  joinLists(...arraysThenRowsAndWidth: number[]): number;
  startsOf(texts: number, bytes: number, starts: number): number;
  numberTexts(...arraysThenCountBitsAndSeed: number[]): number;
  gather(...arraysThenLengthWidthsAndRows: number[]): void;
}

/** Up to this many possible keys, a table with a slot for each beats hashing. */
export const MAX_DENSE_KEYS = 1 << 22;

const PAGE_BYTES = 1 << 16;
const SPARE_BYTES = 8 << 20;
const SLOTS = PAGE_BYTES;
const ARRAYS = SLOTS + 4 * MAX_DENSE_KEYS;

let instance: Exports | undefined;

/** Lays arrays of these sizes out in the kernel's memory, over those of the last call. */
export function layOut(...sizes: number[]): { kernel: Exports; buffer: ArrayBuffer; at: number[] } {
  instance ??= new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(KERNEL, 'base64')))
    .exports as unknown as Exports;
  let end = ARRAYS;
  const at = sizes.map((bytes) => {
    const start = end;
    end += 16 * Math.ceil(bytes / 16 + 1);
    return start;
  });
  const lacking = end - instance.memory.buffer.byteLength;
  // V8 counts a grown memory as all new, which brings its next full collection nearer. Unused pages cost nothing.
  if (lacking > 0) instance.memory.grow(Math.ceil((lacking + SPARE_BYTES) / PAGE_BYTES));
  return { kernel: instance, buffer: instance.memory.buffer, at };
}

export const bytesOf = (array: ArrayBufferView) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** Lays `inputs` out in the kernel's memory, and after them room for arrays of so many 32-bit words. */
export function layOutWith(inputs: readonly Codes[], ...words: number[]) {
  const laidOut = layOut(...inputs.map(({ byteLength }) => byteLength), ...words.map((count) => 4 * count));
  inputs.forEach((input, place) => new Uint8Array(laidOut.buffer).set(bytesOf(input), laidOut.at[place]));
  return laidOut;
}

// Codes under a byte are packed in planes: the column is cut into 8 / bits runs, and run k is shifted by k * bits.
// Whole vectors then move at once, many times faster than a general compressor and to a smaller size.
export function packPlanes(codes: Codes, bits: number, target: Uint8Array): void {
  const padded = (target.length * 8) / bits;
  const { kernel, buffer, at } = layOut(padded, target.length);
  new Uint8Array(buffer, at[0], padded).fill(0, codes.length).set(codes);
  kernel.packPlanes(at[0], at[1], target.length, bits);
  target.set(new Uint8Array(buffer, at[1], target.length));
}

export function unpackPlanes(packed: Uint8Array, bits: number, length: number): Uint8Array {
  const { kernel, buffer, at } = layOut(packed.length, (packed.length * 8) / bits);
  new Uint8Array(buffer, at[0]).set(packed);
  kernel.unpackPlanes(at[0], at[1], packed.length, bits);
  return new Uint8Array(buffer, at[1], length).slice();
}

/** `target[i] = source[indexes[i]]`. Floats go only to floats, and codes only to codes. */
export function gather<T extends Codes | Float64Array>(source: Codes | Float64Array, indexes: Codes, target: T): T {
  const width = target.BYTES_PER_ELEMENT;
  const { kernel, buffer, at } = layOut(width * source.length, indexes.byteLength, target.byteLength);
  const AsTarget = target.constructor as new (buffer: ArrayBuffer, offset: number, length: number) => T;
  new AsTarget(buffer, at[0], source.length).set(source);
  new Uint8Array(buffer).set(bytesOf(indexes), at[1]);
  kernel.gather(...at, source.length, width, indexes.BYTES_PER_ELEMENT, indexes.length);
  target.set(new AsTarget(buffer, at[2], target.length));
  return target;
}

/** Numbers codes under `base` anew, in the order they first appear. `used` has the old code of each new one. */
export function renumber(codes: Codes, base: number): { codes: Codes; used: Uint32Array } {
  const { length } = codes;
  const { kernel, buffer, at } = layOutWith([codes], base, Math.min(base, length), length);
  const [, slotsAt, usedAt, idsAt] = at;
  new Uint32Array(buffer, slotsAt, base).fill(0);
  const count = kernel.renumber(...at, codes.BYTES_PER_ELEMENT, length);
  const renumbered = allocateCodes(count, length);
  renumbered.set(new Uint32Array(buffer, idsAt, length));
  return { codes: renumbered, used: new Uint32Array(buffer, usedAt, count).slice() };
}

/** A column's codes, all of which are under `base`. */
export interface Digit {
  codes: Codes;
  base: number;
}

/** Each row's digits as one number. Their range must fit 31 bits. It holds until the next call. */
export function keysOf(digits: readonly Digit[], length: number): Uint32Array {
  const { kernel, buffer, at } = layOut(4 * length, 4 * length);
  const keys = new Uint32Array(buffer, at[0], length).fill(0);
  for (const { base, codes } of digits) {
    if (base <= 1) continue;
    new Uint8Array(buffer, at[1]).set(bytesOf(codes));
    kernel.appendDigit(at[0], base, at[1], codes.BYTES_PER_ELEMENT, length);
  }
  return keys;
}

/** For digits whose range is at most `MAX_DENSE_KEYS`. `ids` holds until the next call. */
export function groupDense(
  digits: readonly Digit[],
  length: number,
  weights?: Float64Array,
): { ids: Uint32Array; firsts: Uint32Array; sums: Float64Array } {
  keysOf(digits, length);
  const most = Math.min(length, MAX_DENSE_KEYS);
  const { kernel, buffer, at } = layOut(4 * length, weights?.byteLength ?? 0, 4 * most, 8 * most, 4 * most);
  const [keys, given, firsts, sums, used] = at;
  if (weights) new Float64Array(buffer, given, length).set(weights);
  const groups = kernel.group(keys, weights ? given : 0, length, SLOTS, firsts, sums, used);
  return {
    ids: new Uint32Array(buffer, keys, length),
    firsts: new Uint32Array(buffer, firsts, groups).slice(),
    sums: new Float64Array(buffer, sums, groups).slice(),
  };
}

/** What `groupDense` gives without weights, but for `ids`. */
export function countDense(digits: readonly Digit[], length: number): { firsts: Uint32Array; sums: Float64Array } {
  keysOf(digits, length);
  const most = Math.min(length, MAX_DENSE_KEYS);
  const { kernel, buffer, at } = layOut(4 * length, 4 * most, 8 * most);
  const [keys, firsts, sums] = at;
  const groups = kernel.countKeys(keys, length, SLOTS, firsts, sums);
  return {
    firsts: new Uint32Array(buffer, firsts, groups).slice(),
    sums: new Float64Array(buffer, sums, groups).slice(),
  };
}
