import type { AgeSource, DerivedColumn, Roles } from '@vitalstream/declarations';
import { agesIn, type Code, coded } from '../kinds';
import { FIRST_AGES } from './census-files';

/** NCHS's age recode 12. */
export const AGE_FROM_GROUP: AgeSource = {
  column: 'age_group',
  interval(code) {
    const [first, next = Infinity] = FIRST_AGES.slice(Number(code) - 1);
    return first === undefined ? null : [first, next - 1];
  },
};

export const DEATH_ROLES: Roles = {
  counts: 'deaths',
  age: [agesIn('age'), AGE_FROM_GROUP],
  population: ['us_population_by_age', 'us_population_by_race', 'us_population'],
  aboutTheDeath: [
    'manner',
    'place_of_death',
    'disposition',
    'autopsy',
    'activity',
    'injury_at_work',
    'place_of_injury',
  ],
  excluded: {
    column: 'resident_status',
    values: ['4'],
    note: "Foreign residents are left out, as in NCHS's tables. To count them, filter or group by resident_status.",
  },
};

/** Each race comes with the highest of the codes that it joins, which start at 01. */
function racesFrom(column: string, title: string, description: string, races: [number, Code][]): DerivedColumn {
  return {
    ...coded(
      title,
      races.map(([, code]) => code),
      { description },
    ),
    from: [column],
    derive: (code) => (Number(code) > 0 ? races.find(([last]) => Number(code) <= last)?.[1][0] : undefined),
  };
}

const FIRST_RACES: [number, Code][] = [
  [1, ['W', 'White']],
  [2, ['B', 'Black', 'Black or African American']],
  [3, ['N', 'American Indian or Alaska Native']],
];

export const DERIVED_RACES = {
  bridged_race: racesFrom(
    'race_detail',
    'Bridged race',
    'Four races, to which several are bridged. It ended with 2020.',
    [...FIRST_RACES, [78, ['A', 'Asian or Pacific Islander']]],
  ),
  single_race: racesFrom('race_40', 'Single race', 'Race as reported, in six groups, from 2018.', [
    ...FIRST_RACES,
    [10, ['A', 'Asian']],
    [14, ['P', 'Native Hawaiian or Other Pacific Islander']],
    [40, ['M', 'More than one race']],
  ]),
};
