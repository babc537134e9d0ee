import type { Row } from '@vitalstream/columns';
import type { Column, Table } from '@vitalstream/declarations';
import { ageText, boolean, coded } from '@vitalstream/kinds';
import { AGE_FROM_SPAN, AGE_SPAN } from '../common/age-span';
import { exportLayout } from '../common/layouts';
import {
  type AgeGroup,
  type CensusFile,
  censusLayout,
  FIRST_AGES,
  monthlyFile,
  MONTHS_DOWN,
  YEARS_ACROSS,
} from './census-files';
import { usPopulation } from './population';

/** The Census Bureau's races alone. Its columns for a race "alone or in combination" overlap, and are not read. */
const RACES = { WA: 'W', BA: 'B', IA: 'N', AA: 'A', NA: 'P', TOM: 'M' };

/** Whom each column of an alldata file counts, by its header. */
export const RACE_COLUMNS: Record<string, Row> = Object.fromEntries(
  ['NH', 'H'].flatMap((origin) =>
    Object.entries(RACES).flatMap(([race, single_race]) =>
      ['MALE', 'FEMALE'].map((sex) => [
        `${origin}${race}_${sex}`,
        { sex: sex[0], single_race, hispanic_origin: origin === 'H' },
      ]),
    ),
  ),
);

function bySingleAge({ series, place, people }: AgeGroup): Row[] {
  return people.map((population, at) => {
    const age = FIRST_AGES[place] + at;
    const isOpen = place === FIRST_AGES.length - 1 && at === people.length - 1;
    return { ...series, age_span: ageText([age, isOpen ? Infinity : age]), population };
  });
}

function finerPopulation(
  about: Pick<Table, 'name' | 'title' | 'description'>,
  more: Record<string, Column>,
  files: readonly CensusFile[],
): Table {
  const { year, sex, population } = usPopulation.columns;
  const columns = { year, sex, age_span: { ...AGE_SPAN, required: true }, ...more, population };
  return {
    ...about,
    source: usPopulation.source,
    revision: 1,
    columns,
    roles: { counts: 'people', count: 'population', age: AGE_FROM_SPAN },
    period: 'year',
    replaces: ['year', 'sex'],
    layouts: [
      ...files.map((file) => ({ ...censusLayout(file, bySingleAge), beside: usPopulation.name })),
      exportLayout(columns, Object.keys(columns)),
    ],
  };
}

export const usPopulationByAge = finerPopulation(
  {
    name: 'us_population_by_age',
    title: 'US population by single age',
    description: "The Census Bureau's July estimates of the resident population, by sex and single year of age.",
  },
  {},
  [YEARS_ACROSS, MONTHS_DOWN],
);

export const usPopulationByRace = finerPopulation(
  {
    name: 'us_population_by_race',
    title: 'US population by race and origin',
    description: "The Census Bureau's July estimates, by sex, single year of age, race and Hispanic origin.",
  },
  {
    single_race: coded(
      'Single race',
      [
        ['W', 'White'],
        ['B', 'Black', 'Black or African American'],
        ['N', 'American Indian or Alaska Native'],
        ['A', 'Asian'],
        ['P', 'Native Hawaiian or Other Pacific Islander'],
        ['M', 'More than one race'],
      ],
      { required: true },
    ),
    hispanic_origin: boolean('Hispanic origin', { required: true }),
  },
  [monthlyFile('census-alldata', "The Census Bureau's nc-est…-alldata-r-file….csv", RACE_COLUMNS)],
);
