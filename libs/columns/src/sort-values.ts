import { allocateCodes, type CodedVector, compareValues, isList, isPlain, type Value, type Vector } from './frame';
import { gather } from './kernel';
import { itemsOf } from './list';

/** Wider codes are looked up one by one, in any order. */
const MAX_SORTED_VALUES = 1 << 16;

/** The same rows, with their dictionary in order. A range of values is then a run of codes, which a filter finds fast. */
export function sortCoded(vector: CodedVector, compare: (a: Value, b: Value) => number = compareValues): CodedVector {
  const { values, codes } = vector;
  if (values.length > MAX_SORTED_VALUES) return vector;
  const order = [...values.keys()].sort((a, b) => compare(values[a], values[b]));
  const places = new Uint32Array(order.length);
  order.forEach((code, place) => (places[code] = place));
  return {
    values: order.map((code) => values[code]),
    codes: gather(places, codes, allocateCodes(order.length, codes.length)),
  };
}

export function sortValues(vector: Vector): Vector {
  if (!isList(vector)) return isPlain(vector) ? vector : sortCoded(vector);
  const { values, codes } = sortCoded(itemsOf(vector));
  return { values, items: codes, offsets: vector.offsets };
}
