// A dictionary of many texts, such as patients' ids, passes through several stages that only move its texts about.
// Making a string of each text at each stage would cost more than all the rest, so these stages keep them as bytes.
import type { CodedVector, Codes, Value } from './frame';
import { layOut, layOutWith } from './kernel';

export const JOINT = '|';

/** Values as one string, in which an empty text is missing. Undefined if one of them does not fit that. */
export function joinValues(values: readonly Value[]): string | undefined {
  const fits = (value: Value) =>
    value === null || (typeof value === 'string' && value !== '' && !value.includes(JOINT));
  return values.length > 0 && values.every(fits) ? values.join(JOINT) : undefined;
}

/** For distinct values, of which only one can be missing. */
export function splitValues(joined: string): Value[] {
  const values: Value[] = joined.split(JOINT);
  const missing = values.indexOf('');
  if (missing >= 0) values[missing] = null;
  return values;
}

export function countValues(joined: string): number {
  let count = 1;
  for (let at = joined.indexOf(JOINT); at >= 0; at = joined.indexOf(JOINT, at + 1)) count++;
  return count;
}

/** Distinct ASCII texts end to end, each followed by `JOINT`. An empty one is missing. */
export class PackedTexts {
  private unpacked?: readonly Value[];

  constructor(
    readonly bytes: Buffer,
    /** Where each text starts, and then the length of `bytes`. */
    readonly starts: Uint32Array,
  ) {}

  /** From what `joinValues` gives. Undefined unless it is ASCII. */
  static from(joined: string | undefined): PackedTexts | undefined {
    if (joined === undefined || Buffer.byteLength(joined) !== joined.length) return undefined;
    const bytes = Buffer.allocUnsafe(joined.length + 1);
    bytes.write(JOINT, bytes.write(joined, 'latin1'));
    const { kernel, buffer, at } = layOutWith([bytes], bytes.length + 1);
    const count = kernel.startsOf(at[0], bytes.length, at[1]);
    return new PackedTexts(bytes, new Uint32Array(buffer, at[1], count + 1).slice());
  }

  get length(): number {
    return this.starts.length - 1;
  }

  get joined(): string {
    return this.bytes.toString('latin1', 0, this.bytes.length - 1);
  }

  get values(): readonly Value[] {
    return (this.unpacked ??= this.length > 0 ? splitValues(this.joined) : []);
  }

  /** The texts with these codes, in this order. No code may stand twice. */
  pick(codes: Uint32Array): PackedTexts {
    const { bytes, starts } = this;
    const { kernel, buffer, at } = layOutWith([bytes, starts, codes], Math.ceil(bytes.length / 4), codes.length + 1);
    kernel.pickTexts(...at, codes.length);
    const [pickedAt, boundsAt] = at.slice(-2);
    const bounds = new Uint32Array(buffer, boundsAt, codes.length + 1).slice();
    return new PackedTexts(Buffer.from(buffer.slice(pickedAt, pickedAt + bounds[codes.length])), bounds);
  }
}

/** A coded vector whose values become strings only when they are asked for. Spreading it loses them. */
export class PackedVector implements CodedVector {
  constructor(
    readonly texts: PackedTexts,
    readonly codes: Codes,
  ) {}

  get values(): readonly Value[] {
    return this.texts.values;
  }
}

/** How many values a vector's dictionary has. */
export const dictionarySize = (vector: Pick<CodedVector, 'values'>): number =>
  vector instanceof PackedVector ? vector.texts.length : vector.values.length;

/** Other rows over the same dictionary. */
export const withCodes = (vector: CodedVector, codes: Codes): CodedVector =>
  vector instanceof PackedVector ? new PackedVector(vector.texts, codes) : { values: vector.values, codes };

/** One dictionary for several, in the order of first appearance. `codes` has each of their texts' place in it. */
export function mergeTexts(parts: readonly PackedTexts[]): { values: Value[]; codes: Uint32Array } {
  const count = parts.reduce((total, { length }) => total + length, 0);
  const size = parts.reduce((total, { bytes }) => total + bytes.length, 0);
  const bits = 33 - Math.clz32(count);
  const { kernel, buffer, at } = layOut(size, 4 * 2 ** bits, 4 * count, size, 4 * count);
  const [textsAt, slotsAt, , keptAt, codesAt] = at;
  const memory = Buffer.from(buffer).fill(0, slotsAt, slotsAt + 4 * 2 ** bits);
  parts.reduce((end, { bytes }) => end + bytes.copy(memory, end), textsAt);
  // The seed is random, so that no file can be made to collide. The codes do not depend on it.
  const kept = kernel.numberTexts(...at, count, bits, Math.random() * 2 ** 31);
  return {
    values: count > 0 ? splitValues(memory.toString('latin1', keptAt, keptAt + kept - 1)) : [],
    codes: new Uint32Array(buffer, codesAt, count).slice(),
  };
}
