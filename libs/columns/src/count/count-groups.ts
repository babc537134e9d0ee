import { isList } from '../frame';
import { listKeptRows } from './blocks';
import { countDense, denseLayoutOf } from './dense';
import { countSparse } from './sparse';
import type { Counting, GroupCounts, GroupKey, RowTest, SizedKey } from './types';

/** The tests that rows must be looked at for, or undefined if the dictionaries show that no row passes. */
function undecided(tests: readonly RowTest[]): RowTest[] | undefined {
  const passing = ({ negated }: RowTest) => (negated ? 0 : 1);
  if (tests.some((test) => !test.passes.includes(passing(test)))) return undefined;
  return tests.filter((test) => test.passes.includes(1 - passing(test)));
}

const shifted = (groups: Uint32Array, by: number) => (by === 0 ? groups : groups.map((group) => group + by));

/** The key with its groups numbered from 0. A segment's two years may be the eleventh and twelfth of its table. */
function sized({ vector, groups, highest }: GroupKey): SizedKey & { least: number } {
  let [least, most] = [groups[0], 0];
  for (let code = 0; code < groups.length; code++) {
    if (groups[code] < least) least = groups[code];
    if (groups[code] > most) most = groups[code];
  }
  const spreads = isList(vector) && !highest;
  return { vector, groups: shifted(groups, -least), size: most - least + 1, spreads, least };
}

/** The positions of the rows that pass every test, in order, for `take`. */
export function passingRows(length: number, tests: readonly RowTest[]): Uint32Array {
  const left = undecided(tests);
  return left ? listKeptRows(length, left) : new Uint32Array(0);
}

/** Counts the rows that pass every test, by every combination of the keys' groups. reference.ts does it plainly. */
export function countGroups(counting: Counting): GroupCounts {
  const { length, tests, keys, weight } = counting;
  const left = undecided(tests);
  if (!left || length === 0) return { groups: keys.map(() => new Uint32Array(0)), counts: new Float64Array(0) };
  const all = keys.map(sized);
  const varying = all.filter(({ size }) => size > 1);
  const layout = weight ? undefined : denseLayoutOf(length, varying);
  const { groups, counts } = layout
    ? countDense(length, left, varying, layout)
    : countSparse(listKeptRows(length, left), varying, counting);
  return {
    groups: all.map((key) => shifted(groups[varying.indexOf(key)] ?? new Uint32Array(counts.length), key.least)),
    counts,
  };
}
