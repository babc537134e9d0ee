import type { Column, Table } from '@vitalstream/declarations';
import { COUNTRIES_ONLY, COUNTRY, COUNTRY_FROM_CODE_OR_NAME } from '../common/countries';
import { range } from '../common/rows';
import { amount, oneOf, year } from '../kinds';

export const ALL_AGES = 'All ages';
export const BOTH_SEXES = 'Both';
export const AGE_GROUPS = [
  ...['0-6 days', '7-27 days', '28-364 days', '1-4 years'],
  ...range(1, 15).map((step) => `${5 * step}-${5 * step + 4} years`),
  '80+ years',
];

export const COLUMNS = {
  country: { ...COUNTRY, required: true },
  year: year({ required: true }),
  age_group: oneOf('Age group', [...AGE_GROUPS, [ALL_AGES, 'All']], {
    required: true,
    description: `${ALL_AGES} is the total of the others.`,
  }),
  sex: oneOf(
    'Sex',
    [
      [BOTH_SEXES, 'Both sexes'],
      ['Female', 'F'],
      ['Male', 'M'],
    ],
    { required: true, description: `${BOTH_SEXES} is the total of the others.` },
  ),
  deaths: amount('Deaths', { min: 0, usuallyWhole: true }),
  rate: amount('Death rate', {
    min: 0,
    unit: 'per 100,000',
    description: "For each year lived, so a newborn's can be above 100,000.",
  }),
} satisfies Record<string, Column>;

export const countryMortality: Table = {
  name: 'country_mortality',
  title: 'Mortality by country',
  source: 'Institute for Health Metrics and Evaluation',
  description: 'Deaths and death rates by country, year, age group and sex. Totals stand among their parts.',
  revision: 2,
  columns: COLUMNS,
  key: ['country', 'year', 'age_group', 'sex'],
  layouts: [
    {
      id: 'ihme',
      title: "IHME's file for 1970–2010, and Vitalstream's export",
      fields: {
        country_code: ['Country Code', 'iso3'],
        country_name: ['Country Name', 'country'],
        year: ['Year'],
        age_group: ['Age Group'],
        sex: ['Sex'],
        deaths: ['Number of Deaths', 'deaths'],
        rate: ['Death Rate Per 100,000', 'rate'],
      },
      requires: [['country_code', 'country_name'], 'year', 'age_group', 'sex', ['deaths', 'rate']],
      columns: { country: COUNTRY_FROM_CODE_OR_NAME },
      scope: COUNTRIES_ONLY,
    },
  ],
};
