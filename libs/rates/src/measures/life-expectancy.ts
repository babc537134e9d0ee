import { LIFE_EXPECTANCY_COLUMNS } from '@vitalstream/kinds';
import { type AgeGroup, lifeTable, type LifeTableRow } from '@vitalstream/statistics';
import { agesText, commonGroups } from '../ages';
import type { Group } from '../groups';
import { hasKnownAges } from './known-ages';
import type { Context, PopulationMeasure } from './measure';

/** 0, 1–4, 5–9 … 95–99, and 100 and over. */
export const LIFE_TABLE_EDGES = [0, 1, ...Array.from({ length: 20 }, (_, at) => 5 * (at + 1))];

const NOT_TO_THE_END = (ages: string) =>
  `A life table needs a population of every age up to an open group, such as 85 and over, and here has only ${ages}.`;

/** A group in which nobody lives joins the younger one. */
function withPeople(groups: readonly AgeGroup[]): AgeGroup[] {
  const kept: AgeGroup[] = [];
  for (const group of groups) {
    const younger = kept.at(-1);
    if (group.population > 0 || !younger) kept.push({ ...group });
    else Object.assign(younger, { last: group.last, deaths: younger.deaths + group.deaths });
  }
  return kept;
}

export function lifeTableOf(group: Group, { denominators, cautions }: Context): LifeTableRow[] | undefined {
  const people = denominators.peopleByAgeOf(group);
  if (!people || !hasKnownAges(group, cautions)) return undefined;
  const groups = withPeople(commonGroups(people.ages, LIFE_TABLE_EDGES, group.deaths, people.aged));
  if (people.ages[0][1] < Infinity) return cautions.add(NOT_TO_THE_END, agesText(people.ages));
  if (groups[0].population <= 0)
    return cautions.add('A life table is withheld where its first ages have no population.');
  const rows = lifeTable(groups);
  if (!rows[0].ex) cautions.add('Life expectancy is withheld where the oldest, open group of ages has no deaths.');
  return rows;
}

export const lifeExpectancy: PopulationMeasure = {
  columns: LIFE_EXPECTANCY_COLUMNS,
  edges: () => LIFE_TABLE_EDGES,
  compute(group, context) {
    const [youngest] = lifeTableOf(group, context) ?? [];
    if (!youngest?.ex) return undefined;
    if (youngest.first > 0)
      return context.cautions.add('Life expectancy at birth needs the deaths and people from age 0.');
    const { value, lower, upper } = youngest.ex;
    return { life_expectancy: value, life_expectancy_lower: lower, life_expectancy_upper: upper };
  },
};
