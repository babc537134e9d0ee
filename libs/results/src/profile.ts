import {
  compareValues,
  concat,
  countBy,
  type Frame,
  isList,
  isPlain,
  itemsOf,
  select,
  sum,
  toRows,
  type Value,
  vectorIn,
} from '@vitalstream/columns';

export interface ColumnProfile {
  missing: number;
  distinct: number;
  mean: number | null;
  sd: number | null;
  min: Value;
  max: Value;
}

/** What a column's profile needs of some rows: how often each value stands or, where they hardly repeat, all of them. */
export function sketchColumn(frame: Frame, name: string): Frame {
  const vector = vectorIn(frame, name);
  if (isList(vector)) return countBy({ length: vector.items.length, columns: { [name]: itemsOf(vector) } }, [name]);
  return isPlain(vector) ? select(frame, [name]) : countBy(frame, [name]);
}

/** `sorted` is in ascending order, so that the sums do not depend on the order of the rows. */
function moments(sorted: ArrayLike<number>, weightAt: (at: number) => number): Pick<ColumnProfile, 'mean' | 'sd'> {
  let count = 0;
  let total = 0;
  for (let at = 0; at < sorted.length; at++) {
    count += weightAt(at);
    total += weightAt(at) * sorted[at];
  }
  if (count === 0) return { mean: null, sd: null };
  const mean = total / count;
  let squares = 0;
  for (let at = 0; at < sorted.length; at++) squares += weightAt(at) * (sorted[at] - mean) ** 2;
  return { mean, sd: count > 1 ? Math.sqrt(squares / (count - 1)) : null };
}

function profileNumbers(numbers: Float64Array): ColumnProfile {
  // NaN, which is missing, sorts last.
  const all = numbers.sort();
  const sorted = all.subarray(0, all.findLastIndex((number) => !Number.isNaN(number)) + 1);
  const distinct = sorted.reduce((count, number, at) => count + (number === sorted[at - 1] ? 0 : 1), 0);
  return {
    missing: all.length - sorted.length,
    distinct,
    ...moments(sorted, () => 1),
    min: sorted[0] ?? null,
    max: sorted.at(-1) ?? null,
  };
}

export function profileColumn(sketches: readonly Frame[], name: string): ColumnProfile {
  const all = concat(sketches);
  const vector = vectorIn(all, name);
  if (isPlain(vector) && !all.weights) return profileNumbers(vector.numbers);
  const counted = toRows(sum([all]), '#').map((row) => ({ value: row[name], count: Number(row['#']) }));
  const present = counted.filter(({ value }) => value !== null).sort((a, b) => compareValues(a.value, b.value));
  const numbers = present.flatMap(({ value }) => (typeof value === 'number' ? [value] : []));
  return {
    missing: counted.find(({ value }) => value === null)?.count ?? 0,
    distinct: present.length,
    ...moments(numbers, (at) => present[at].count),
    min: present[0]?.value ?? null,
    max: present.at(-1)?.value ?? null,
  };
}
