/** The whole numbers from `first` to `last`. An open interval, such as 85 and over, ends in Infinity. */
export type Interval = readonly [first: number, last: number];

/** The oldest age that a table stores. */
export const OLDEST_AGE = 135;

/** The same numbers in ascending order, with the intervals that touch or overlap joined. */
export function mergeIntervals(intervals: readonly Interval[]): Interval[] {
  const merged: [number, number][] = [];
  for (const [first, last] of intervals.toSorted(([a], [b]) => a - b)) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

/** Where an interval lies against some merged ones. */
export function placeOf([first, last]: Interval, merged: readonly Interval[]): 'inside' | 'straddles' | 'outside' {
  const met = merged.find(([from, to]) => from <= last && first <= to);
  if (!met) return 'outside';
  return met[0] <= first && last <= met[1] ? 'inside' : 'straddles';
}
