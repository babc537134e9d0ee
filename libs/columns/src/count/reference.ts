import { type CodedVector, isList, type ListVector, valueAt } from '../frame';
import type { Counting, GroupCounts, GroupKey, RowTest } from './types';

function codesAt(vector: CodedVector | ListVector, row: number): number[] {
  return isList(vector)
    ? [...vector.items.subarray(vector.offsets[row], vector.offsets[row + 1])]
    : [vector.codes[row]];
}

export const rowPasses = ({ vector, passes, negated = false }: RowTest, row: number) =>
  codesAt(vector, row).some((code) => passes[code] === 1) !== negated;

function groupsAt({ vector, groups, highest }: GroupKey, row: number): number[] {
  const all = codesAt(vector, row).map((code) => groups[code]);
  return highest ? [Math.max(...all)] : [...new Set(all)];
}

/** What `countGroups` must give, row by row. */
export function countGroupsPlainly({ length, tests, keys, weight }: Counting): GroupCounts {
  const found = new Map<string, { groups: number[]; count: number }>();
  for (let row = 0; row < length; row++) {
    if (!tests.every((test) => rowPasses(test, row))) continue;
    const combinations = keys.reduce<number[][]>(
      (heads, key) => heads.flatMap((head) => groupsAt(key, row).map((group) => [...head, group])),
      [[]],
    );
    for (const groups of combinations) {
      const entry = found.get(groups.join()) ?? { groups, count: 0 };
      entry.count += weight ? Number(valueAt(weight, row)) : 1;
      found.set(groups.join(), entry);
    }
  }
  const entries = [...found.values()];
  return {
    groups: keys.map((_, key) => Uint32Array.from(entries, ({ groups }) => groups[key])),
    counts: Float64Array.from(entries, ({ count }) => count),
  };
}
