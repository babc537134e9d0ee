import type { Row } from '@vitalstream/columns';
import { ageCells, ageValue, bandOf } from '@vitalstream/query';
import { type Interval, mergeIntervals, placeOf } from '@vitalstream/values';
import { type Aged, agesOf, intersect } from './ages';
import type { RateCounts } from './counts';
import { hasDeaths, indexBy, keyOf, pick, totalOf } from './scans';
import type { Year } from './years';

/** The deaths of one row of an answer. */
export interface Group {
  /** The columns that tell it apart. */
  values: Row;
  /** The ages that it is about, merged. */
  ages: readonly Interval[];
  /** Null where the source withholds all its counts. */
  count: number | null;
  /** Those of a known age. */
  deaths: Aged[];
  unknownAge: number;
  /** The years that its person-years add up over. */
  years: Year[];
  hasAllCauses: boolean;
  /** Whether the question itself filters or groups by age. */
  hasAskedAges: boolean;
}

const ageRow = (ages: Interval | null): Row => ageCells(ages && ageValue(ages));

/** For an interval of people, the groups of age that they are in. */
function ageGroupsOfPeople({ selection: { ageBands }, years, ages }: RateCounts): (people: Interval) => Interval[] {
  const bands = ageBands?.map((first) => bandOf([first, first], ageBands)!);
  const stored = new Map(years.flatMap(({ deaths }) => deaths.map((some) => [some.ages.join(), some.ages] as const)));
  const groups = bands ?? [...stored.values()];
  const isSelected = (group: Interval) =>
    bands ? intersect([group], ages).length > 0 : placeOf(group, ages) === 'inside';
  const died = mergeIntervals(groups);
  return (people) =>
    // At ages where nobody has died, the people's own intervals are the groups.
    (placeOf(people, died) === 'outside'
      ? [people]
      : groups.filter((group) => placeOf(people, [group]) !== 'outside')
    ).filter(isSelected);
}

/** The values of each group that has people. */
function groupsOfPeople(counts: RateCounts, people: readonly Row[]): Row[] {
  const { by } = counts;
  const others = by.filter((name) => name !== 'age' && name !== 'age_to');
  const living = people.filter((row) => Number(row.count) > 0 && others.every((name) => row[name] !== null));
  const distinct = [...indexBy(living, by).values()].map(([row]) => row);
  if (others.length === by.length) return distinct.map((row) => pick(row, by));
  const ageGroupsOf = ageGroupsOfPeople(counts);
  return distinct.flatMap((row) => {
    const ages = agesOf(row);
    return (ages ? ageGroupsOf(ages) : []).map((group) => ({ ...pick(row, others), ...ageRow(group) }));
  });
}

/** The groups that have deaths, and, where the population has all their columns, those that have people. */
export function groupsIn(counts: RateCounts, deaths: readonly Row[], people: readonly Row[]): Group[] {
  const { by, peopleBy, selection, yearColumns, hasAllCauses, hasAskedAges } = counts;
  const isByAge = by.includes('age_to');
  const groupOf = (cell: Row): Row => {
    const ages = isByAge ? agesOf(cell) : null;
    return {
      ...pick(cell, by),
      ...(isByAge && ageRow(ages && selection.ageBands ? bandOf(ages, selection.ageBands) : ages)),
    };
  };
  const found = new Map<string, { values: Row; cells: Row[] }>();
  const cellsFor = (values: Row) => {
    const key = keyOf(values, by);
    return (found.get(key) ?? found.set(key, { values, cells: [] }).get(key)!).cells;
  };
  if (isByAge) for (const cell of deaths) cellsFor(groupOf(cell)).push(cell);
  else for (const [key, cells] of indexBy(deaths, by)) found.set(key, { values: pick(cells[0], by), cells });
  if (by.length === 0) cellsFor({});
  else if (by.length === peopleBy.length) groupsOfPeople(counts, people).forEach(cellsFor);

  const byYear = yearColumns.filter((name) => by.includes(name));
  const years = new Map<string, Year[]>();
  for (const year of counts.years)
    years.set(keyOf(year.values, byYear), [...(years.get(keyOf(year.values, byYear)) ?? []), year]);
  return [...found.values()].map(({ values, cells }) => {
    const band = isByAge && agesOf(values);
    const ages = band ? intersect([band], counts.ages) : counts.ages;
    const group: Group = {
      values,
      ages,
      count: totalOf(cells.map(({ count }) => count)),
      deaths: [],
      unknownAge: 0,
      years: years.get(keyOf(values, byYear)) ?? [],
      hasAllCauses,
      hasAskedAges,
    };
    for (const cell of cells.filter(hasDeaths)) {
      const own = agesOf(cell);
      // An exclusion keeps the deaths that straddle its edge.
      if (own && placeOf(own, ages) === 'inside') group.deaths.push({ ages: own, count: Number(cell.count) });
      else group.unknownAge += Number(cell.count);
    }
    return group;
  });
}
