import {
  allocateCodes,
  coded,
  type CodedVector,
  Dictionary,
  type Frame,
  isList,
  isPlain,
  type ListVector,
  type Value,
  type Vector,
  vectorIn,
} from './frame';
import { arraysOf, free } from './free';
import { countBy, groupsOf, trim } from './group';
import { gather } from './kernel';
import { asList, itemsOf } from './list';
import { dictionarySize, joinValues, mergeTexts, PackedTexts, PackedVector } from './packed-texts';
import { keep, select } from './select';

function concatVectors(vectors: Vector[], length: number): Vector {
  if (vectors.length === 1) return vectors[0];
  if (vectors.some(isList)) return concatLists(vectors.map(asList), length);
  if (!vectors.every(isPlain)) return concatCoded(vectors.map(coded), length);
  const numbers = new Float64Array(length);
  let offset = 0;
  for (const vector of vectors) {
    numbers.set(vector.numbers, offset);
    offset += vector.numbers.length;
  }
  return { numbers };
}

function concatLists(lists: ListVector[], length: number): ListVector {
  const offsets = new Uint32Array(length + 1);
  let row = 0;
  for (const { offsets: own } of lists) {
    const start = offsets[row];
    for (let at = 1; at < own.length; at++) offsets[++row] = start + own[at];
  }
  const { values, codes } = concatCoded(lists.map(itemsOf), offsets[length]);
  return { values, items: codes, offsets };
}

/** One dictionary for the vectors. `codes` has the place in it of each value of theirs, one vector after another. */
function mergeDictionaries(vectors: CodedVector[]): { values: Value[]; codes: Uint32Array } {
  if (vectors.some((vector) => vector instanceof PackedVector)) {
    const parts = vectors.map((vector) =>
      vector instanceof PackedVector ? vector.texts : PackedTexts.from(joinValues(vector.values)),
    );
    if (parts.every((part) => part !== undefined)) return mergeTexts(parts);
  }
  const dictionary = new Dictionary();
  const codes = new Uint32Array(vectors.reduce((count, { values }) => count + values.length, 0));
  let at = 0;
  for (const { values } of vectors) for (const value of values) codes[at++] = dictionary.codeOf(value);
  return { values: dictionary.values, codes };
}

function concatCodes(vectors: CodedVector[], length: number): CodedVector {
  const [{ values }] = vectors;
  const codes = allocateCodes(values.length, length);
  let row = 0;
  for (const vector of vectors) codes.set(vector.codes, (row += vector.codes.length) - vector.codes.length);
  return { values, codes };
}

const shareValues = (vectors: CodedVector[]) =>
  vectors.every((vector) => !(vector instanceof PackedVector) && vector.values === vectors[0].values);

function concatCoded(vectors: CodedVector[], length: number): CodedVector {
  if (vectors.length > 0 && shareValues(vectors)) return concatCodes(vectors, length);
  const merged = mergeDictionaries(vectors);
  const codes = allocateCodes(merged.values.length, length);
  let [value, row] = [0, 0];
  for (const vector of vectors) {
    const recoded = merged.codes.subarray(value, (value += dictionarySize(vector)));
    gather(recoded, vector.codes, codes.subarray(row, (row += vector.codes.length)));
  }
  return { values: merged.values, codes };
}

/** The frames' rows, one frame after another. A column that a frame lacks is missing in its rows. */
export function concat(frames: readonly Frame[]): Frame {
  if (frames.length === 1) return frames[0];
  const names = new Set(frames.flatMap((frame) => Object.keys(frame.columns)));
  const filled = frames.filter((frame) => frame.length > 0);
  const length = filled.reduce((sum, frame) => sum + frame.length, 0);
  const joined: Frame = { length, columns: {} };
  for (const name of names)
    joined.columns[name] = concatVectors(
      filled.map((frame) => vectorIn(frame, name)),
      length,
    );
  if (frames.some((frame) => frame.weights)) {
    joined.weights = new Float64Array(length).fill(1);
    let offset = 0;
    for (const frame of filled) {
      if (frame.weights) joined.weights.set(frame.weights, offset);
      offset += frame.length;
    }
  }
  return joined;
}

function nonZero(weights: ArrayLike<number>): Uint8Array {
  const flags = new Uint8Array(weights.length);
  for (let row = 0; row < flags.length; row++) flags[row] = weights[row] === 0 ? 0 : 1;
  return flags;
}

/** Adds summaries up. Rows whose weights cancel out are dropped. */
export function sum(summaries: readonly Frame[]): Frame {
  const all = concat(summaries);
  const summed = countBy(all, Object.keys(all.columns));
  const total = trim(keep(summed, nonZero(summed.weights ?? [])));
  free([all, summed].flatMap(arraysOf), [total, ...summaries].flatMap(arraysOf));
  return total;
}

/** The summary that cancels this one in a `sum`. */
export function negate(summary: Frame): Frame {
  return {
    ...summary,
    weights: (summary.weights ?? new Float64Array(summary.length).fill(1)).map((weight) => -weight),
  };
}

/** The rows of `frame` whose values in the `on` columns also stand together in a row of `other`. */
export function semiJoin(frame: Frame, other: Frame, on: readonly string[]): Frame {
  const { ids } = groupsOf(concat([select(other, on), select(frame, on)]), on);
  // Groups are numbered as they first appear, so those of `other` have the lowest numbers.
  let known = 0;
  for (let row = 0; row < other.length; row++) known = Math.max(known, ids[row] + 1);
  const flags = new Uint8Array(frame.length);
  for (let row = 0; row < flags.length; row++) flags[row] = ids[other.length + row] < known ? 1 : 0;
  return keep(frame, flags);
}
