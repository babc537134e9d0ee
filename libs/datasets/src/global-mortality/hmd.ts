import type { Column, Table } from '@vitalstream/declarations';
import { amount, year } from '@vitalstream/kinds';
import { AGE_FROM_SPAN, AGE_SPAN } from '../common/age-span';
import { exportLayout } from '../common/layouts';
import { DEATH_COLUMNS } from '../us-mortality/columns';
import { countryOr } from './places';

/** HMD's own codes, for the populations that are not a whole country. */
const POPULATION = countryOr([
  ['DEUTE', 'East Germany', 'Germany, East'],
  ['DEUTW', 'West Germany', 'Germany, West'],
  ['FRACNP', 'France, civilians', 'France, Civilian Population', 'France, Civilian National Population'],
  ['GBRTENW', 'England and Wales', 'England & Wales'],
  [
    'GBRCENW',
    'England and Wales, civilians',
    ...['and', '&'].flatMap((and) =>
      ['', 'National '].map((word) => `England ${and} Wales, Civilian ${word}Population`),
    ),
  ],
  ['GBR_NIR', 'Northern Ireland'],
  ['GBR_SCO', 'Scotland'],
  ['NZL_MA', 'New Zealand, Maori', 'New Zealand, Maori Population'],
  ['NZL_NM', 'New Zealand, non-Maori', 'New Zealand, non-Maori Population'],
]);

const OTHERWISE =
  'This looks like a file of the Human Mortality Database, but its title is missing, or is not that of deaths or exposures by period, 1x1 or 5x1. ' +
  'Load Deaths_1x1.txt and Exposures_1x1.txt (or 5x1) as they were downloaded: rates and life tables are computed from those two.';

/** `words` are how a title names the numbers that go into the column `count`. */
function hmdTable(
  about: Pick<Table, 'name' | 'title' | 'description'>,
  roles: Pick<NonNullable<Table['roles']>, 'counts' | 'population'> & { count: string },
  number: Column,
  words: string,
): Table {
  const title = new RegExp(
    String.raw`^(?:The )?(.+?)(?: Total(?: National)? Population)? ${words} \((?:period )?[15]x1\)`,
    'i',
  );
  const columns = {
    country: POPULATION,
    year: year({ min: 1500, required: true }),
    sex: { ...DEATH_COLUMNS.sex, required: true },
    age_span: { ...AGE_SPAN, required: true },
    [roles.count]: { ...number, strict: true },
  };
  return {
    ...about,
    source: 'Human Mortality Database',
    revision: 1,
    columns,
    roles: { ...roles, age: AGE_FROM_SPAN, country: 'country' },
    period: 'year',
    replaces: ['country', 'year'],
    layouts: [
      {
        id: 'hmd',
        title: "The Human Mortality Database's period files, 1x1 or 5x1",
        fields: { country: ['country'], year: ['Year'], age_span: ['Age'], Female: ['Female'], Male: ['Male'] },
        requires: ['year', 'age_span', 'Female', 'Male'],
        rowKey: ['year', 'age_span'],
        titled: {
          header: /^(?:year|cohort) age (?:female male(?: total)?$|mx qx )/,
          read(text) {
            const country = title.exec(text)?.[1];
            return country === undefined ? undefined : { country };
          },
          otherwise: OTHERWISE,
        },
        spread: {
          number: roles.count,
          by: 'sex',
          cells: () => [
            ['Female', 'F'],
            ['Male', 'M'],
          ],
        },
      },
      { ...exportLayout(columns, Object.keys(columns)), rowKey: ['country', 'year', 'sex', 'age_span'] },
    ],
  };
}

export const hmdDeaths = hmdTable(
  {
    name: 'hmd_deaths',
    title: 'Deaths, from the Human Mortality Database',
    description: 'Deaths of all causes by country, year, sex and age.',
  },
  { counts: 'deaths', count: 'deaths', population: ['hmd_exposures'] },
  amount('Deaths', { min: 0, description: 'With fractions, as deaths of unknown age are shared out.' }),
  'Deaths',
);

export const hmdExposures = hmdTable(
  {
    name: 'hmd_exposures',
    title: 'Exposures, from the Human Mortality Database',
    description: 'Years lived by country, year, sex and age.',
  },
  { counts: 'people', count: 'exposure' },
  amount('Exposure', { min: 0, unit: 'person-years' }),
  'Exposures?(?:[ -]to[ -]risk)?',
);
