import { type CodedVector, isList, isPlain, type ListVector, type PlainVector } from '../frame';
import { groupVectors } from '../group';
import { gather } from '../kernel';
import type { GroupCounts, SizedKey } from './types';

const picked = (source: Uint32Array, places: Uint32Array) => gather(source, places, new Uint32Array(places.length));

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
  if (isPlain(weight)) return gather(weight.numbers, rows, weights);
  return gather(
    Float64Array.from(weight.values, Number),
    gather(weight.codes, rows, new Uint32Array(rows.length)),
    weights,
  );
}

/** Counts the `kept` rows by listing their groups, which takes any keys and weights. */
export function countSparse(
  kept: Uint32Array,
  keys: readonly SizedKey[],
  weight?: CodedVector | PlainVector,
): GroupCounts {
  let rows = kept;
  let columns: Uint32Array[] = [];
  for (const key of keys) {
    if (isList(key.vector)) {
      const { found, from } = groupsOfLists(key.vector, key, rows);
      rows = picked(rows, from);
      columns = [...columns.map((column) => picked(column, from)), found];
    } else {
      columns.push(picked(key.groups, gather(key.vector.codes, rows, new Uint32Array(rows.length))));
    }
  }
  // Grouping asks only how many values a vector has.
  const vectors = columns.map((codes, at) => ({ values: new Array<null>(keys[at].size), codes }));
  const { ids, firsts } = groupVectors(vectors, rows.length);
  const weights = weight && weightsOf(weight, rows);
  const counts = new Float64Array(firsts.length);
  for (let at = 0; at < ids.length; at++) counts[ids[at]] += weights ? weights[at] || 0 : 1;
  return { groups: columns.map((column) => picked(column, firsts)), counts };
}
