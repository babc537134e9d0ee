import type { Row } from '@vitalstream/columns';
import { ageText } from '@vitalstream/kinds';
import type { Filter } from '@vitalstream/query';
import type { AgeGroup } from '@vitalstream/statistics';
import { type Interval, mergeIntervals } from '@vitalstream/values';

export const ALL_AGES: readonly Interval[] = [[0, Infinity]];

/** Some deaths or people, of the ages in one interval. */
export interface Aged {
  ages: Interval;
  count: number;
}

/** The interval of a row that is grouped by age. */
export const agesOf = ({ age, age_to: last }: Row): Interval | null =>
  age === null || last === undefined ? null : [Number(age), Number(last ?? Infinity)];

export const agesText = (ages: readonly Interval[]): string => ages.map(ageText).join(', ');

export const intersect = (some: readonly Interval[], others: readonly Interval[]): Interval[] =>
  some.flatMap(([first, last]) =>
    others.flatMap(([from, to]): Interval[] =>
      from <= last && first <= to ? [[Math.max(first, from), Math.min(last, to)]] : [],
    ),
  );

/** `removed` must be merged. */
export function without(ages: readonly Interval[], removed: readonly Interval[]): Interval[] {
  const firsts = [0, ...removed.map(([, last]) => last + 1)];
  const rest = firsts.map((first, at): Interval => [first, (removed[at]?.[0] ?? Infinity) - 1]);
  return intersect(
    ages,
    rest.filter(([first, last]) => first <= last && first < Infinity),
  );
}

export const isAllAges = (ages: readonly Interval[]) => ages[0]?.[0] === 0 && ages[0][1] === Infinity;

/** Two intervals that differ and share an age, such as 15–24 and 18 and over, if there are any. */
export function overlapIn(ages: readonly Interval[]): Interval[] | undefined {
  const sorted = ages.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const overlaps = (a: Interval, b?: Interval) => b && b[0] <= a[1] && (a[0] !== b[0] || a[1] !== b[1]);
  const at = sorted.findIndex((own, place) => overlaps(own, sorted[place + 1]));
  return at < 0 ? undefined : sorted.slice(at, at + 2);
}

/** The ages at which some intervals begin, and those that follow their ends. */
export const edgesOf = (ages: readonly Interval[]): number[] =>
  ages.flatMap(([first, last]) => (last === Infinity ? [first] : [first, last + 1]));

/** The ages that the filters on `age` keep. */
export function filteredAges(filters: readonly Filter[]): readonly Interval[] {
  return filters
    .filter(({ column }) => column === 'age')
    .reduce((ages, { ranges, exclude }) => {
      const named = mergeIntervals(ranges.map(([first, last]) => [Number(first ?? 0), Number(last ?? Infinity)]));
      return exclude ? without(ages, named) : intersect(ages, named);
    }, ALL_AGES);
}

/**
 * Deaths and people in common groups. The ages are cut at the edges, but for those that lie inside an interval of either
 * side: there the neighbours merge. Each interval must lie inside `ages`.
 */
export function commonGroups(
  ages: readonly Interval[],
  edges: readonly number[],
  deaths: readonly Aged[],
  people: readonly Aged[],
): AgeGroup[] {
  const cuts = (edge: number) => (some: Aged) => some.ages[0] < edge && edge <= some.ages[1];
  const wide = [...deaths, ...people].filter(({ ages: [first, last] }) => first < last);
  const usable = edges.filter((edge) => !wide.some(cuts(edge)));
  const groups = ages.flatMap(([first, last]) => {
    const firsts = [first, ...usable.filter((edge) => first < edge && edge <= last)];
    return firsts.map((from, at) => ({
      first: from,
      last: (firsts[at + 1] ?? last + 1) - 1,
      deaths: 0,
      population: 0,
    }));
  });
  const groupOf = ({ ages: [age] }: Aged) => groups.find(({ last }) => age <= last)!;
  for (const some of deaths) groupOf(some).deaths += some.count;
  for (const some of people) groupOf(some).population += some.count;
  return groups;
}
