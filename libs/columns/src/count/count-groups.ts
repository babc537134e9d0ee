import { isList } from '../frame';
import { listKeptRows } from './blocks';
import { countDense } from './dense';
import { countSparse } from './sparse';
import type { Counting, GroupCounts, GroupKey, RowTest, SizedKey } from './types';

/** A table of counts must be cleared and searched, so it pays only while it has few cells for each row. */
const MAX_CELLS = 1 << 20;
const MAX_CELLS_A_ROW = 16;

/** The tests that rows must be looked at for, or undefined if the dictionaries show that no row passes. */
function undecided(tests: readonly RowTest[]): RowTest[] | undefined {
  const passing = ({ negated }: RowTest) => (negated ? 0 : 1);
  if (tests.some((test) => !test.passes.includes(passing(test)))) return undefined;
  return tests.filter((test) => test.passes.includes(1 - passing(test)));
}

function sized({ vector, groups, highest }: GroupKey): SizedKey & { isConstant: boolean } {
  let [least, most] = [groups[0], 0];
  for (let code = 0; code < groups.length; code++) {
    if (groups[code] < least) least = groups[code];
    if (groups[code] > most) most = groups[code];
  }
  return { vector, groups, size: most + 1, spreads: isList(vector) && !highest, isConstant: least === most };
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
  const varying = all.filter(({ isConstant }) => !isConstant);
  const cells = varying.reduce((product, { size }) => product * size, 1);
  const isDense =
    !weight &&
    cells <= Math.min(MAX_CELLS, MAX_CELLS_A_ROW * length) &&
    varying.filter(({ spreads }) => spreads).length <= 1;
  const { groups, counts } = isDense
    ? countDense(length, left, varying)
    : countSparse(listKeptRows(length, left), varying, counting);
  return {
    groups: all.map((key) => groups[varying.indexOf(key)] ?? new Uint32Array(counts.length).fill(key.groups[0])),
    counts,
  };
}
