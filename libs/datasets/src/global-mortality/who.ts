import { CAUSE } from '@vitalstream/causes';
import type { Column, Layout, Table, Tables } from '@vitalstream/declarations';
import { amount, coded, integer, text, year } from '@vitalstream/kinds';
import { isMissing } from '@vitalstream/values';
import { AGE_FROM_SPAN, AGE_SPAN } from '../common/age-span';
import { exportLayout } from '../common/layouts';
import { ageFields, spreadOfAges } from './who-ages';

const ICD10_LISTS = ['103', '104', '10M'];
/** The cause that is all causes, in each condensed list. Their other causes overlap, and are no ICD-10 codes. */
const CONDENSED_TOTALS = new Map([
  ['101', '1000'],
  ['UE1', 'CH00'],
]);
const ALL_CAUSES = 'AAA';

const namesIn = (tables: Tables) => new Map(tables.rows('who_countries').map(({ country, name }) => [country, name]));

const FOUR_DIGITS = integer('Country', { min: 1000, max: 9999 });
const COUNTRY_NUMBER = text('Country', {
  description: "WHO's number for it. Its name comes from the file country_codes.",
  expects: "WHO's number for a country, such as 2450, or its name once the file country_codes is loaded",
  required: true,
  clean: (number) => FOUR_DIGITS.parse(number, {})?.toString(),
});

const PEOPLE = {
  country: {
    ...COUNTRY_NUMBER,
    label: (country, tables) => tables.once(namesIn).get(country)?.toString() ?? null,
    labelled: (tables) => [...tables.once(namesIn).keys()],
  },
  year: year({ required: true }),
  sex: coded(
    'Sex',
    [
      ['F', 'Female', '2'],
      ['M', 'Male', '1'],
    ],
    { missing: ['9', 'Unknown'], strict: true },
  ),
  age_span: AGE_SPAN,
} satisfies Record<string, Column>;

const DEATHS = { ...PEOPLE, cause: CAUSE, deaths: integer('Deaths', { min: 0, max: 1e9, required: true }) };
const POPULATION = { ...PEOPLE, population: amount('Population', { min: 0, usuallyWhole: true, required: true }) };

/** A code as WHO writes it, also where it was saved again as a number: 1000 for `1,000` or `1000.0`. */
const codeIn = (text = '') => text.toUpperCase().replace(/^(\d)[,. ]?(\d{2,3})(?:[.,]0+)?$/, '$1$2');

const whyPartial = ([region = '', group = '']: readonly (string | undefined)[]) =>
  isMissing(region) && isMissing(group) ? undefined : 'it is about a part of a country (Admin1 or SubDiv)';

function whyNoCause(list: string, cause: string): string | undefined {
  if (ICD10_LISTS.includes(list)) return cause === ALL_CAUSES ? 'it is the total of all causes (AAA)' : undefined;
  if (!CONDENSED_TOTALS.has(list)) return 'its list of causes is not one of ICD-10';
  return cause === CONDENSED_TOTALS.get(list) ? undefined : 'it is a cause of a condensed list, whose total counts';
}

/** Every field is required: without `Admin1` a region would pass for its country, and without an age deaths would be lost. */
function whoFields(prefix: string, ...more: string[]): Pick<Layout, 'fields' | 'requires'> {
  const names = ['country', 'Admin1', 'SubDiv', 'year', ...more, 'sex', 'Frmat', ...ageFields(prefix)];
  return { fields: Object.fromEntries(names.map((name) => [name, [name]])), requires: names };
}

const BY_COUNTRY_AND_YEAR = { revision: 1, period: 'year', replaces: ['country', 'year'] };
const ROLES = { age: AGE_FROM_SPAN, country: 'country' };

export const whoDeaths: Table = {
  name: 'who_deaths',
  title: 'Deaths, from the WHO Mortality Database',
  source: 'WHO Mortality Database',
  description: 'Registered deaths by country, year, sex, age and underlying cause, as countries report them to WHO.',
  ...BY_COUNTRY_AND_YEAR,
  columns: DEATHS,
  roles: { ...ROLES, counts: 'deaths', count: 'deaths', population: ['who_population'] },
  layouts: [
    {
      id: 'who',
      title: "WHO's Morticd10_part1 and the other parts",
      ...whoFields('Deaths', 'List', 'cause'),
      rowKey: ['country', 'year', 'sex', 'List', 'cause'],
      scope: {
        from: ['Admin1', 'SubDiv', 'List', 'cause'],
        whySkipped: (texts) => whyPartial(texts) ?? whyNoCause(codeIn(texts[2]), codeIn(texts[3])),
      },
      columns: {
        cause: {
          from: ['List', 'cause'],
          read: ([list, cause = '']) => (ICD10_LISTS.includes(codeIn(list)) ? CAUSE.parse(cause, {}) : null),
        },
      },
      // Four in five cells are 0.
      spread: spreadOfAges('Deaths', 'deaths', () => true),
    },
    exportLayout(DEATHS, Object.keys(DEATHS)),
  ],
};

export const whoPopulation: Table = {
  name: 'who_population',
  title: 'Population, from the WHO Mortality Database',
  source: 'WHO Mortality Database',
  description: 'People by country, year, sex and age, as countries report them to WHO.',
  ...BY_COUNTRY_AND_YEAR,
  columns: POPULATION,
  roles: { ...ROLES, counts: 'people', count: 'population' },
  layouts: [
    {
      id: 'who',
      title: "WHO's file pop",
      ...whoFields('Pop'),
      rowKey: ['country', 'sex', 'year'],
      scope: { from: ['Admin1', 'SubDiv'], whySkipped: whyPartial },
      spread: spreadOfAges('Pop', 'population', (age) => age === null),
    },
    { ...exportLayout(POPULATION, Object.keys(POPULATION)), rowKey: Object.keys(PEOPLE) },
  ],
};

export const whoCountries: Table = {
  name: 'who_countries',
  title: "WHO's countries",
  description: 'The names of the countries in the WHO Mortality Database.',
  revision: 1,
  columns: { country: COUNTRY_NUMBER, name: text('Name', { required: true }) },
  key: ['country'],
  layouts: [
    {
      id: 'who',
      title: "WHO's file country_codes, and Vitalstream's export",
      fields: { country: ['country'], name: ['name'] },
      requires: ['country', 'name'],
      isCommonplace: true,
    },
  ],
};
