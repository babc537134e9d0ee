import { allocateCodes, type Codes, type ListVector, type Value, valuesAt } from './frame';
import { layOutWith } from './kernel';

/** Where each row's items start, from how many each has. */
export function offsetsOf(sizes: Codes): Uint32Array {
  const { kernel, buffer, at } = layOutWith([sizes], sizes.length + 1);
  kernel.offsetsOf(at[0], sizes.BYTES_PER_ELEMENT, sizes.length, at[1]);
  return new Uint32Array(buffer, at[1], sizes.length + 1).slice();
}

export function sizesOf({ offsets }: ListVector): { sizes: Codes; longest: number } {
  const rows = offsets.length - 1;
  const { kernel, buffer, at } = layOutWith([offsets], rows);
  const longest = kernel.sizesOf(at[0], rows, at[1]);
  const sizes = allocateCodes(longest + 1, rows);
  sizes.set(new Uint32Array(buffer, at[1], rows));
  return { sizes, longest };
}

/** Lists that are still in parts. An id is an index into `values`, of which the first is null. */
export interface ListParts {
  values: readonly Value[];
  /** The id that comes first in each row, unless it is 0. */
  firsts: Uint32Array;
  /** Row `r` has the `parts` from `bounds[r]` up to `bounds[r + 1]`. */
  bounds: Uint32Array;
  parts: Codes;
  /** Part `p` has the `ids` from `starts[p]` up to `starts[p + 1]`, none of which is 0. */
  starts: Uint32Array;
  ids: Uint32Array;
}

function mostItems({ firsts, parts, starts }: ListParts): number {
  let longest = 0;
  for (let part = 1; part < starts.length; part++) longest = Math.max(longest, starts[part] - starts[part - 1]);
  if (longest <= 1) return parts.length + firsts.length;
  let items = firsts.length;
  for (const part of parts) items += starts[part + 1] - starts[part];
  return items;
}

/** Each row's first value and the values of its parts, without repeats. The vector has only the values that are used. */
export function joinLists(lists: ListParts): ListVector {
  const { values, firsts, bounds, parts, starts, ids } = lists;
  const inputs = [firsts, bounds, parts, starts, ids];
  const { kernel, buffer, at } = layOutWith(inputs, 2 * values.length, values.length, mostItems(lists), bounds.length);
  const [marksAt, usedAt, itemsAt, offsetsAt] = at.slice(inputs.length);
  new Uint32Array(buffer, marksAt, 2 * values.length).fill(0);
  const used = new Uint32Array(buffer, usedAt, kernel.joinLists(...at, firsts.length, parts.BYTES_PER_ELEMENT));
  const offsets = new Uint32Array(buffer, offsetsAt, bounds.length).slice();
  const items = allocateCodes(used.length, offsets[firsts.length]);
  items.set(new Uint32Array(buffer, itemsAt, items.length));
  return { values: valuesAt(values, used), items, offsets };
}
