import { type CodedVector, type Codes, isList, isPlain, type ListVector, type PlainVector } from '../frame';
import { groupVectors } from '../group';
import type { Counting, GroupCounts, SizedKey } from './types';

/** Listing a row's groups takes some hundred bytes, so only this many rows are listed at once. */
export const SLICE_ROWS = 1 << 16;

function picked(source: Codes, places: Uint32Array): Uint32Array {
  const found = new Uint32Array(places.length);
  for (let at = 0; at < places.length; at++) found[at] = source[places[at]];
  return found;
}

/** An entry for each distinct group of each row's list, or for the highest; and the place in `rows` that it is from. */
function groupsOfLists({ items, offsets }: ListVector, { groups, size, spreads }: SizedKey, rows: Uint32Array) {
  const most = spreads ? rows.reduce((total, row) => total + offsets[row + 1] - offsets[row], 0) : rows.length;
  const [found, from] = [new Uint32Array(most), new Uint32Array(most)];
  const lastWith = new Int32Array(size).fill(-1);
  let count = 0;
  for (let place = 0; place < rows.length; place++) {
    const first = count;
    for (let at = offsets[rows[place]]; at < offsets[rows[place] + 1]; at++) {
      const group = groups[items[at]];
      if (!spreads && count > first) found[first] = Math.max(found[first], group);
      else if (lastWith[group] !== place) {
        lastWith[group] = from[count] = place;
        found[count++] = group;
      }
    }
  }
  return { found: found.subarray(0, count), from: from.subarray(0, count) };
}

function weightsOf(weight: CodedVector | PlainVector, rows: Uint32Array): Float64Array {
  const weights = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    weights[at] = (isPlain(weight) ? weight.numbers[rows[at]] : Number(weight.values[weight.codes[rows[at]]])) || 0;
  }
  return weights;
}

/** Each row's groups and weight. A row comes once for each group of a list that spreads it. */
function listGroups(kept: Uint32Array, keys: readonly SizedKey[], weight: Counting['weight']): GroupCounts {
  let rows = kept;
  let groups: Uint32Array[] = [];
  for (const key of keys) {
    if (isList(key.vector)) {
      const { found, from } = groupsOfLists(key.vector, key, rows);
      rows = picked(rows, from);
      groups = [...groups.map((column) => picked(column, from)), found];
    } else groups.push(picked(key.groups, picked(key.vector.codes, rows)));
  }
  return { groups, counts: weight ? weightsOf(weight, rows) : new Float64Array(rows.length).fill(1) };
}

function joined(parts: readonly Uint32Array[], length: number): Uint32Array {
  const target = new Uint32Array(length);
  let end = 0;
  for (const part of parts) {
    target.set(part, end);
    end += part.length;
  }
  return target;
}

const entriesIn = (parts: readonly GroupCounts[]) => parts.reduce((entries, { counts }) => entries + counts.length, 0);

/** Makes one entry of those with the same groups. */
function addUp(parts: readonly GroupCounts[], keys: readonly SizedKey[]): GroupCounts {
  const length = entriesIn(parts);
  const vectors = keys.map(({ size }, key) => {
    const pieces = parts.map(({ groups }) => groups[key]);
    // Grouping asks only how many values a vector has.
    return { values: new Array<null>(size), codes: joined(pieces, length) };
  });
  const { ids, firsts } = groupVectors(vectors, length);
  const sums = new Float64Array(firsts.length);
  let entry = 0;
  for (const { counts } of parts) for (let at = 0; at < counts.length; at++) sums[ids[entry++]] += counts[at];
  return { groups: vectors.map(({ codes }) => picked(codes, firsts)), counts: sums };
}

/** Counts the `kept` rows by listing their groups, which takes any keys and weights. */
export function countSparse(
  kept: Uint32Array,
  keys: readonly SizedKey[],
  { weight, checkGroups }: Counting,
): GroupCounts {
  let total: GroupCounts = { groups: keys.map(() => new Uint32Array(0)), counts: new Float64Array(0) };
  let waiting: GroupCounts[] = [];
  for (let start = 0; start < kept.length; start += SLICE_ROWS) {
    waiting.push(listGroups(kept.subarray(start, start + SLICE_ROWS), keys, weight));
    // Adding up costs as much as the total holds, so it waits for as many new entries.
    if (entriesIn(waiting) < total.counts.length && start + SLICE_ROWS < kept.length) continue;
    total = addUp([total, ...waiting], keys);
    waiting = [];
    checkGroups?.(total.counts.length);
  }
  return total;
}
