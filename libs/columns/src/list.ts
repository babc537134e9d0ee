import {
  allocateCodes,
  coded,
  type CodedVector,
  type Codes,
  isList,
  type ListVector,
  type Value,
  type Vector,
  vectorOf,
} from './frame';
import { offsetsOf } from './list-kernel';

/** A list vector of these rows. Repeats and nulls are dropped, and a row that is left empty is missing. */
export function listOf(rows: readonly (readonly Value[])[]): ListVector {
  const lists = rows
    .map((row) => [...new Set(row)].filter((item) => item !== null))
    .map((list): Value[] => (list.length > 0 ? list : [null]));
  const { values, codes } = vectorOf(lists.flat());
  return { values, items: codes, offsets: offsetsOf(Uint32Array.from(lists, ({ length }) => length)) };
}

/** All rows' items, as one column. */
export const itemsOf = ({ values, items }: ListVector): CodedVector => ({ values, codes: items });

/** A vector that is no list becomes lists of one item. */
export function asList(vector: Vector): ListVector {
  if (isList(vector)) return vector;
  const { values, codes } = coded(vector);
  return { values, items: codes, offsets: new Uint32Array(codes.length + 1).map((_, row) => row) };
}

export function takeList({ values, items, offsets }: ListVector, rows: Codes): ListVector {
  const starts = new Uint32Array(rows.length + 1);
  for (let at = 0; at < rows.length; at++) starts[at + 1] = starts[at] + offsets[rows[at] + 1] - offsets[rows[at]];
  const taken = allocateCodes(values.length, starts[rows.length]);
  for (let at = 0, to = 0; at < rows.length; at++) {
    for (let from = offsets[rows[at]]; to < starts[at + 1];) taken[to++] = items[from++];
  }
  return { values, items: taken, offsets: starts };
}

export function sliceList({ values, items, offsets }: ListVector, start: number, end: number): ListVector {
  return {
    values,
    items: items.subarray(offsets[start], offsets[end]),
    offsets: offsets.subarray(start, end + 1).map((offset) => offset - offsets[start]),
  };
}

/** 1 for each row of which any item passes. `passes` has a 0 or a 1 for each of the vector's values. */
export function flagLists({ items, offsets }: ListVector, passes: Uint8Array): Uint8Array {
  const flags = new Uint8Array(offsets.length - 1);
  for (let row = 0; row < flags.length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) flags[row] |= passes[items[at]];
  }
  return flags;
}
