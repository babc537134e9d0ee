import type { Row } from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import { sum } from '@vitalstream/statistics';
import { padded, year } from '../kinds';
import { exportLayout } from '../common/layouts';
import { type AgeGroup, censusLayout, MONTHS_DOWN, POPULATION, YEARS_ACROSS } from './census-files';
import { DEATH_COLUMNS } from './columns';
import { AGE_FROM_GROUP } from './roles';

const COLUMNS = {
  year: year({ required: true }),
  sex: { ...DEATH_COLUMNS.sex, required: true },
  age_group: { ...DEATH_COLUMNS.age_group, required: true },
  population: POPULATION,
};

const addedUp = ({ series, place, people }: AgeGroup): Row[] => [
  { ...series, age_group: padded(place + 1, 2), population: sum(people) },
];

export const usPopulation: Table = {
  name: 'us_population',
  title: 'US population',
  source: 'US Census Bureau',
  description: "The Census Bureau's July estimates of the resident population, by sex and age group.",
  revision: 1,
  columns: COLUMNS,
  key: ['year', 'sex', 'age_group'],
  roles: {
    counts: 'people',
    count: 'population',
    age: [AGE_FROM_GROUP],
  },
  layouts: [
    censusLayout(YEARS_ACROSS, addedUp),
    censusLayout(MONTHS_DOWN, addedUp),
    exportLayout(COLUMNS, Object.keys(COLUMNS)),
  ],
};
