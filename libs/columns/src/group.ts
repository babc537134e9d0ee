import {
  allocateCodes,
  coded,
  type CodedVector,
  type Frame,
  isList,
  isPlain,
  type PlainVector,
  type Value,
  type Vector,
  vectorIn,
} from './frame';
import { gather, groupDense, keysOf, MAX_DENSE_KEYS } from './kernel';
import { itemsOf } from './list';
import { Scratch } from './scratch';
import { mapColumns, select, take } from './select';

/** Rows with equal values share a group. Groups are numbered in the order they first appear. */
export interface Groups {
  /** Each row's group. */
  ids: Uint32Array;
  /** Each group's first row. */
  firsts: Uint32Array;
}

const MAX_KEYS = 2 ** 31;

const firstsMemory = new Scratch();
const hashMemory = new Scratch();

const rangeOf = (vectors: readonly Vector[]) =>
  vectors.reduce((range, vector) => range * ('codes' in vector ? vector.values.length : Infinity), 1);

/** Groups by a key and two more words, which hold a code or the bits of a number. */
function groupHashed(keys: Uint32Array, words?: Uint32Array): Groups {
  const bits = 33 - Math.clz32(keys.length);
  const slots = hashMemory.take(2 ** bits).fill(0);
  const mask = slots.length - 1;
  const ids = new Uint32Array(keys.length);
  const firsts = firstsMemory.take(keys.length);
  let count = 0;
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row];
    const low = words ? words[2 * row] : 0;
    const high = words ? words[2 * row + 1] : 0;
    const mixed = key ^ Math.imul(low ^ (low >>> 15) ^ Math.imul(high ^ (high >>> 15), 0xc2b2ae35), 0x85ebca6b);
    for (let at = Math.imul(mixed, 0x9e3779b1) >>> (32 - bits); ; at = (at + 1) & mask) {
      if (slots[at] === 0) {
        slots[at] = row + 1;
        firsts[count] = row;
        ids[row] = count++;
        break;
      }
      const first = slots[at] - 1;
      if (keys[first] === key && (!words || (words[2 * first] === low && words[2 * first + 1] === high))) {
        ids[row] = ids[first];
        break;
      }
    }
  }
  return { ids, firsts: firsts.slice(0, count) };
}

const wordMemory = new Scratch();

function wordsOf(vector: CodedVector | PlainVector): Uint32Array {
  const source = isPlain(vector) ? vector.numbers : vector.codes;
  const words = wordMemory.take(2 * source.length);
  const numbers = new Float64Array(words.buffer, 0, source.length);
  // Equal numbers must have equal bits: adding 0 turns -0 into 0, and every NaN becomes one value.
  for (let row = 0; row < numbers.length; row++) numbers[row] = Number.isNaN(source[row]) ? Infinity : source[row] + 0;
  return words;
}

/** Groups `length` rows by these vectors: by one key for as many as fit in it, and then by each of the rest in turn. */
export function groupVectors(vectors: readonly Vector[], length: number): Groups {
  const digits: CodedVector[] = [];
  const rest: (CodedVector | PlainVector)[] = [];
  for (const vector of vectors.map((each) => (isList(each) ? coded(each) : each))) {
    if (!isPlain(vector) && rangeOf([...digits, vector]) <= MAX_KEYS) digits.push(vector);
    else rest.push(vector);
  }
  const [first, ...others] = rest;
  if (!first && rangeOf(digits) <= MAX_DENSE_KEYS) {
    const { ids, firsts } = groupDense(digits, length);
    return { ids: ids.slice(), firsts };
  }
  const keys = keysOf(digits, length);
  if (!first) return groupHashed(keys);
  return others.reduce(({ ids }, vector) => groupHashed(ids, wordsOf(vector)), groupHashed(keys, wordsOf(first)));
}

export function groupsOf(frame: Frame, by: readonly string[]): Groups {
  return groupVectors(
    by.map((name) => vectorIn(frame, name)),
    frame.length,
  );
}

function weigh({ ids, firsts }: Groups, weights?: Float64Array): { firsts: Uint32Array; sums: Float64Array } {
  const sums = new Float64Array(firsts.length);
  for (let row = 0; row < ids.length; row++) sums[ids[row]] += weights ? weights[row] : 1;
  return { firsts, sums };
}

/** A summary: one row for each combination of the columns, weighted by how many rows have it. */
export function countBy(frame: Frame, by: readonly string[]): Frame {
  const { length, columns, weights } = select(frame, by);
  const vectors = Object.values(columns);
  const { firsts, sums } =
    rangeOf(vectors) <= MAX_DENSE_KEYS
      ? groupDense(vectors as CodedVector[], length, weights)
      : weigh(groupVectors(vectors, length), weights);
  return { ...take({ length, columns }, firsts), weights: sums };
}

function trimVector(vector: CodedVector): CodedVector {
  const { ids, firsts } = groupVectors([vector], vector.codes.length);
  const used = gather(vector.codes, firsts, new Uint32Array(firsts.length));
  const values: Value[] = [];
  for (let code = 0; code < used.length; code++) values.push(vector.values[used[code]]);
  const codes = allocateCodes(values.length, ids.length);
  codes.set(ids);
  return { values, codes };
}

/** The same rows, without the values that none of them uses. */
export function trim(frame: Frame): Frame {
  const columns = mapColumns(frame, (vector) => {
    if (!isList(vector)) return isPlain(vector) ? vector : trimVector(vector);
    const { values, codes } = trimVector(itemsOf(vector));
    return { values, items: codes, offsets: vector.offsets };
  });
  return { ...frame, columns };
}

/** The values that a column really holds, in the order they first appear. */
export function distinct(frame: Frame, name: string): readonly Value[] {
  const vector = vectorIn(frame, name);
  return trimVector(isList(vector) ? itemsOf(vector) : coded(vector)).values;
}
