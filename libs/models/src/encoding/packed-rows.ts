import { allocateCodes, coded, compareValues, decodeFrame, type Frame, type Value } from '@vitalstream/columns';
import type { Counts } from '../fitting/design';

/** A table of this many weights stays in the processor's nearest caches. */
const MAX_JOINT_CODES = 4096;
const MAX_LEVELS = 0x10000;

/** A column as one digit of a joint code. */
export interface Digit {
  name: string;
  /** Its values, in order. */
  levels: readonly Value[];
  stride: number;
}

/** Some columns in one code, so that one look-up in a table serves them all. */
export interface Joint {
  digits: Digit[];
  /** How many codes there are. */
  size: number;
  codes: Uint16Array;
}

/** Distinct rows in sorted order, at about ten bytes each. */
export interface PackedRows {
  joints: Joint[];
  counts: Counts;
}

export const levelAt = ({ levels, stride }: Digit, code: number): number => Math.floor(code / stride) % levels.length;

/** Packs these columns of encoded frames, which hold no unused values. It empties `batches` as it goes. */
export function packRows(batches: Uint8Array[], names: readonly string[]): PackedRows {
  const joints = layOut(batches, names);
  for (let offset = 0, batch; (batch = batches.pop());) {
    const frame = decodeFrame(batch);
    for (const { digits, codes } of joints) {
      for (const digit of digits) addDigit(codes.subarray(offset, offset + frame.length), digit, frame);
    }
    offset += frame.length;
  }
  return { joints, counts: mergeEqualRows(joints, sortRows(joints)) };
}

function layOut(batches: readonly Uint8Array[], names: readonly string[]): Joint[] {
  const values = new Map(names.map((name) => [name, new Set<Value>()]));
  let length = 0;
  for (const batch of batches) {
    const frame = decodeFrame(batch);
    for (const [name, seen] of values) for (const value of coded(frame.columns[name]).values) seen.add(value);
    length += frame.length;
  }
  const joints: Joint[] = [];
  for (const [name, seen] of values) {
    if (seen.size > MAX_LEVELS) throw new Error(`${name} has more than ${MAX_LEVELS} values, too many for one-hot.`);
    let joint = joints.find(({ size }) => size * seen.size <= MAX_JOINT_CODES);
    if (!joint) joints.push((joint = { digits: [], size: 1, codes: new Uint16Array(length) }));
    joint.digits.push({ name, levels: [...seen].sort(compareValues), stride: joint.size });
    joint.size *= seen.size;
  }
  return joints;
}

function addDigit(target: Uint16Array, { name, levels, stride }: Digit, frame: Frame): void {
  const { values, codes } = coded(frame.columns[name]);
  const steps = Uint16Array.from(values, (value) => levels.indexOf(value) * stride);
  for (let row = 0; row < target.length; row++) target[row] += steps[codes[row]];
}

/** A radix sort with a joint code for a digit. It returns an array as long as the rows, which is free for other use. */
function sortRows(joints: Joint[]): Uint32Array {
  const { length } = joints[0].codes;
  const places = new Uint32Array(length);
  let spare: Uint16Array = new Uint16Array(length);
  for (const key of joints.toReversed()) {
    findPlaces(key, places);
    for (const joint of joints) [joint.codes, spare] = [scatter(joint.codes, places, spare), joint.codes];
  }
  return places;
}

function findPlaces({ codes, size }: Joint, places: Uint32Array): void {
  const starts = new Uint32Array(size + 1);
  for (let row = 0; row < codes.length; row++) starts[codes[row] + 1]++;
  for (let code = 1; code < size; code++) starts[code] += starts[code - 1];
  for (let row = 0; row < codes.length; row++) places[row] = starts[codes[row]]++;
}

function scatter(source: Uint16Array, places: Uint32Array, target: Uint16Array): Uint16Array {
  for (let row = 0; row < source.length; row++) target[places[row]] = source[row];
  return target;
}

function mergeEqualRows(joints: Joint[], repeats: Uint32Array): Counts {
  const keys = joints.map(({ codes }) => codes);
  let kept = 0;
  let highest = 1;
  for (let row = 0; row < repeats.length; row++) {
    let same = kept > 0;
    for (let at = keys.length - 1; same && at >= 0; at--) same = keys[at][row] === keys[at][kept - 1];
    if (same) {
      highest = Math.max(highest, ++repeats[kept - 1]);
    } else {
      for (let at = 0; at < keys.length; at++) keys[at][kept] = keys[at][row];
      repeats[kept++] = 1;
    }
  }
  for (const joint of joints) joint.codes = joint.codes.subarray(0, kept);
  const counts = allocateCodes(highest + 1, kept);
  counts.set(repeats.subarray(0, kept));
  return counts;
}
