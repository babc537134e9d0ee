import {
  countBy,
  type Frame,
  groupsOf,
  keep,
  type Row,
  toRows,
  totalOf,
  type Value,
  vectorIn,
  where,
} from '@vitalstream/columns';

/** One row for each combination of the columns, with how many rows have it under `measure`. */
export function countedRows(frame: Frame, by: readonly string[], measure: string): Row[] {
  return toRows(countBy(frame, by), measure);
}

/** Gives the column `from` a second name. */
export function withColumn(frame: Frame, name: string, from: string): Frame {
  return { ...frame, columns: { ...frame.columns, [name]: vectorIn(frame, from) } };
}

/** For each value of a column, the rows of a summary that weigh most. */
export function heaviestOfEach(summary: Frame, column: string): Frame {
  const { ids, firsts } = groupsOf(summary, [column]);
  const weightOf = (row: number) => summary.weights?.[row] ?? 1;
  const most = new Float64Array(firsts.length);
  ids.forEach((id, row) => (most[id] = Math.max(most[id], weightOf(row))));
  return keep(
    summary,
    new Uint8Array(ids.length).map((_, row) => Number(weightOf(row) === most[ids[row]])),
  );
}

/** How many rows have each value of a column. */
export function countsOf(frame: Frame, column: string): Map<Value, number> {
  return new Map(countedRows(frame, [column], 'count').map((row) => [row[column], Number(row.count)]));
}

export const countMissing = (frame: Frame, column: string): number => totalOf(where(frame, { [column]: [null] }, []));

export const percentOf = (part: number, whole: number): number | null => (whole > 0 ? (100 * part) / whole : null);

/** Adds `share`: each row's measure as a percentage of `whole`. */
export function withShare(rows: readonly Row[], measure: string, whole: number): Row[] {
  return rows.map((row) => ({ ...row, share: percentOf(Number(row[measure]), whole) }));
}

/** The items under their keys, in the order they came. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** A column's numbers, without what is missing. */
export function numbersIn(rows: readonly Row[], column: string): number[] {
  return rows.map((row) => row[column]).filter((value) => typeof value === 'number');
}

export const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

/** The latest year among the rows, or null when there are none. */
export function latestYear(rows: readonly Row[]): number | null {
  return rows.length > 0 ? numbersIn(rows, 'year').reduce((a, b) => Math.max(a, b)) : null;
}
