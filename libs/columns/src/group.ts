import {
  coded,
  type CodedVector,
  type Frame,
  isList,
  isPlain,
  type PlainVector,
  type Value,
  valuesAt,
  type Vector,
  vectorIn,
} from './frame';
import { groupHashed, type Groups } from './group-hashed';
import { countDense, type Digit, groupDense, MAX_DENSE_KEYS, renumber } from './kernel';
import { itemsOf } from './list';
import { dictionarySize, PackedVector } from './packed-texts';
import { mapColumns, select, take } from './select';

export type { Groups };

const MAX_KEYS = 2 ** 31;

const rangeOf = (vectors: readonly Vector[]) =>
  vectors.reduce((range, vector) => range * ('codes' in vector ? dictionarySize(vector) : Infinity), 1);

const digitOf = (vector: CodedVector): Digit => ({ codes: vector.codes, base: dictionarySize(vector) });

const numbersOf = (vector: CodedVector | PlainVector) => (isPlain(vector) ? vector.numbers : vector.codes);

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
    const { ids, firsts } = groupDense(digits.map(digitOf), length);
    return { ids: ids.slice(), firsts };
  }
  return others.reduce(
    ({ ids, firsts }, vector) => groupHashed([{ codes: ids, base: firsts.length }], length, numbersOf(vector)),
    groupHashed(digits.map(digitOf), length, first && numbersOf(first)),
  );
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

function weighGroups(vectors: readonly Vector[], length: number, weights?: Float64Array) {
  const isDense = rangeOf(vectors) <= MAX_DENSE_KEYS;
  if (!isDense) return weigh(groupVectors(vectors, length), weights);
  const digits = (vectors as CodedVector[]).map(digitOf);
  return weights ? groupDense(digits, length, weights) : countDense(digits, length);
}

/** A summary: one row for each combination of the columns, weighted by how many rows have it. */
export function countBy(frame: Frame, by: readonly string[]): Frame {
  const { length, columns, weights } = select(frame, by);
  const { firsts, sums } = weighGroups(Object.values(columns), length, weights);
  return { ...take({ length, columns }, firsts), weights: sums };
}

function trimVector(vector: CodedVector): CodedVector {
  const { codes, used } = renumber(vector.codes, dictionarySize(vector));
  if (vector instanceof PackedVector) return new PackedVector(vector.texts.pick(used), codes);
  return { values: valuesAt(vector.values, used), codes };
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
