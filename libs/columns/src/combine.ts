import {
  allocateCodes,
  coded,
  type CodedVector,
  Dictionary,
  type Frame,
  isList,
  isPlain,
  type ListVector,
  type Vector,
  vectorIn,
} from './frame';
import { countBy, groupsOf, trim } from './group';
import { gather } from './kernel';
import { asList, itemsOf } from './list';
import { keep, select } from './select';

function concatVectors(vectors: Vector[], length: number): Vector {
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

function concatCoded(vectors: CodedVector[], length: number): CodedVector {
  let offset = 0;
  const dictionary = new Dictionary();
  const parts = vectors.map(({ values, codes }) => {
    const recoded = new Uint32Array(values.length);
    for (let code = 0; code < values.length; code++) recoded[code] = dictionary.codeOf(values[code]);
    return { codes, recoded };
  });
  const codes = allocateCodes(dictionary.values.length, length);
  for (const part of parts) gather(part.recoded, part.codes, codes.subarray(offset, (offset += part.codes.length)));
  return { values: dictionary.values, codes };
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

/** Adds summaries up. Rows whose weights cancel out are dropped. */
export function sum(summaries: readonly Frame[]): Frame {
  const all = concat(summaries);
  const summed = countBy(all, Object.keys(all.columns));
  const flags = new Uint8Array(summed.length);
  summed.weights?.forEach((weight, row) => (flags[row] = weight === 0 ? 0 : 1));
  return trim(keep(summed, flags));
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
