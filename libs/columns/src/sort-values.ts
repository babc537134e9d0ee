import {
  allocateCodes,
  coded,
  type CodedVector,
  compareValues,
  type Frame,
  isList,
  isPlain,
  type Value,
  type Vector,
} from './frame';
import { gather } from './kernel';
import { itemsOf } from './list';
import { take } from './select';

/** Wider codes are looked up one by one, in any order. */
const MAX_SORTED_VALUES = 1 << 16;

type Compare = (a: Value, b: Value) => number;

function inOrder({ values, codes }: CodedVector, compare: Compare): CodedVector {
  const order = [...values.keys()].sort((a, b) => compare(values[a], values[b]));
  const places = new Uint32Array(order.length);
  order.forEach((code, place) => (places[code] = place));
  return {
    values: order.map((code) => values[code]),
    codes: gather(places, codes, allocateCodes(order.length, codes.length)),
  };
}

/** The same rows, with their dictionary in order. A range of values is then a run of codes, which a filter finds fast. */
export const sortCoded = (vector: CodedVector, compare: Compare = compareValues): CodedVector =>
  vector.values.length > MAX_SORTED_VALUES ? vector : inOrder(vector, compare);

export function sortValues(vector: Vector): Vector {
  if (!isList(vector)) return isPlain(vector) ? vector : sortCoded(vector);
  const { values, codes } = sortCoded(itemsOf(vector));
  return { values, items: codes, offsets: vector.offsets };
}

/** A column may hold both 5 and "85+", which `<` cannot order. */
const byTypeThenValue: Compare = (a, b) =>
  typeof a === typeof b ? compareValues(a, b) : compareValues(typeof a, typeof b);

/** The same rows and dictionaries in one order, whatever order they came in. Equal rows keep theirs. */
export function sortFrame(frame: Frame): Frame {
  const columns = Object.entries(frame.columns).map(
    ([name, vector]) => [name, inOrder(coded(vector), byTypeThenValue)] as const,
  );
  let rows: Uint32Array = new Uint32Array(frame.length).map((_, row) => row);
  for (const [, vector] of columns.toReversed()) rows = orderedBy(vector, rows);
  return take({ ...frame, columns: Object.fromEntries(columns) }, rows);
}

/** A counting sort, which keeps the order of rows with equal codes. */
function orderedBy({ values, codes }: CodedVector, rows: Uint32Array): Uint32Array {
  const next = new Uint32Array(values.length + 1);
  for (let row = 0; row < codes.length; row++) next[codes[row] + 1]++;
  for (let code = 0; code < values.length; code++) next[code + 1] += next[code];
  const ordered = new Uint32Array(rows.length);
  for (let at = 0; at < rows.length; at++) ordered[next[codes[rows[at]]]++] = rows[at];
  return ordered;
}
