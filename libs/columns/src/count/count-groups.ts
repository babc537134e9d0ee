import { countGroupsPlainly, rowPasses } from './reference';
import type { Counting, GroupCounts, RowTest } from './types';

/** Counts the rows that pass every test, by every combination of the keys' groups. */
export const countGroups = (counting: Counting): GroupCounts => countGroupsPlainly(counting);

/** The positions of the rows that pass every test, in order, for `take`. */
export function passingRows(length: number, tests: readonly RowTest[]): Uint32Array {
  return new Uint32Array(length).map((_, row) => row).filter((row) => tests.every((test) => rowPasses(test, row)));
}
