import { derivedFromCause, LEADING_CAUSE } from '@vitalstream/causes';
import type { Row } from '@vitalstream/columns';
import type { Analysis, Chart, Parameter, SavedQuery } from '@vitalstream/declarations';
import {
  ADJUSTED_RATE_COLUMNS,
  coded,
  EXCESS_COLUMNS,
  integer,
  LIFE_EXPECTANCY_COLUMNS,
  padded,
  RATE_COLUMNS,
  text,
  YPLL_COLUMNS,
} from '../../kinds';
import { DEATH_COLUMNS } from '../columns';
import { DERIVED_RACES } from '../roles';
import { DEATHS, FILTERS } from './common';

const { year, month, sex, hispanic_origin } = DEATH_COLUMNS;

type Saved = Pick<Analysis, 'id' | 'title' | 'description' | 'columns' | 'charts' | 'ranking'> & {
  query: Omit<SavedQuery, 'table'>;
  parameters?: Record<string, Parameter>;
  /** Filters that it does not take. */
  without?: readonly string[];
  /** The answer's rows as the analysis shows them. */
  shown?(rows: Row[]): Row[];
};

/** An analysis that is a question to `deaths`, to which its filters are added. */
function savedQuery({ query, parameters, without = [], shown = (rows) => rows, ...analysis }: Saved): Analysis {
  return {
    ...analysis,
    needs: ['deaths'],
    uses: query.route === 'query' ? ['us_population_by_age', 'us_population_by_race', 'us_population'] : [],
    parameters: {
      ...Object.fromEntries(Object.entries(FILTERS).filter(([name]) => !without.includes(name))),
      ...parameters,
    },
    query: { table: 'deaths', ...query },
    compute: ({ answered }) => ({ rows: shown(answered?.map((row) => ({ ...row, deaths: row.count })) ?? []) }),
  };
}

const RATES = { deaths: DEATHS, ...RATE_COLUMNS, ...ADJUSTED_RATE_COLUMNS };
const RATE_CHART: Pick<Chart, 'y' | 'pick' | 'intervals'> = {
  y: ['deaths', 'adjusted_rate', 'rate'],
  pick: true,
  intervals: { adjusted_rate: ['adjusted_lower', 'adjusted_upper'], rate: ['rate_lower', 'rate_upper'] },
};

const DRUG = coded('Drug', [
  ['opioid', 'Any opioid'],
  ['synthetic-opioid', 'Synthetic opioids, mostly fentanyl'],
  ['heroin', 'Heroin'],
  ['natural-opioid', 'Natural and semi-synthetic opioids'],
  ['methadone', 'Methadone'],
  ['cocaine', 'Cocaine'],
  ['psychostimulant', 'Psychostimulants, mostly methamphetamine'],
]);

export const SAVED_QUERIES: Analysis[] = [
  savedQuery({
    id: 'overdoses-by-drug',
    title: 'Drug overdoses by drug',
    description: 'Overdose deaths by year and by the drugs on the certificate. A death counts under each of its drugs.',
    query: {
      route: 'query',
      parameters: () => ({ by: 'year', cause: 'drug-overdose', measures: 'rate,adjusted_rate' }),
      forEach: { parameter: 'also_cause', values: DRUG.choices!.map(String), column: 'drug' },
    },
    without: ['cause', 'also_cause'],
    columns: { year, drug: DRUG, ...RATES },
    charts: [{ kind: 'line', x: 'year', series: 'drug', ...RATE_CHART }],
  }),
  savedQuery({
    id: 'firearm-deaths-by-intent',
    title: 'Firearm deaths by intent',
    description: 'Deaths whose underlying cause is a firearm, by year and by the intent that the cause gives.',
    query: {
      route: 'query',
      parameters: () => ({ by: 'year,intent', cause: 'firearm', measures: 'rate,adjusted_rate' }),
    },
    without: ['cause'],
    columns: { year, intent: derivedFromCause(true).intent, ...RATES },
    charts: [{ kind: 'line', x: 'year', series: 'intent', ...RATE_CHART }],
  }),
  savedQuery({
    id: 'rates-by-age',
    title: 'Death rates by age',
    description: 'Deaths per 100,000 people of the same age and sex, over the selected years.',
    query: { route: 'query', parameters: () => ({ by: 'age,sex', age_bands: '10', age: '0..', measures: 'rate' }) },
    columns: {
      age: integer('From age', { unit: 'years' }),
      age_label: text('Ages'),
      sex,
      deaths: DEATHS,
      ...RATE_COLUMNS,
    },
    charts: [
      { kind: 'column', x: 'age_label', y: ['rate'], series: 'sex', intervals: { rate: ['rate_lower', 'rate_upper'] } },
    ],
  }),
  savedQuery({
    id: 'rates-by-race-and-origin',
    title: 'Death rates by race and origin',
    description: "Death rates by single race and Hispanic origin. They need the Census Bureau's population by race.",
    query: {
      route: 'query',
      parameters: (latestYear) => ({
        by: 'single_race,hispanic_origin',
        year: `${latestYear}`,
        measures: 'rate,adjusted_rate',
      }),
    },
    parameters: { year: { ...FILTERS.year, whenAbsent: 'latest' } },
    columns: { single_race: DERIVED_RACES.single_race, hispanic_origin, ...RATES },
    charts: [
      {
        kind: 'bar',
        x: 'single_race',
        series: 'hispanic_origin',
        ...RATE_CHART,
        y: ['adjusted_rate', 'rate', 'deaths'],
      },
    ],
  }),
  savedQuery({
    id: 'life-expectancy',
    title: 'Life expectancy',
    description:
      "Life expectancy at birth by year and sex, from Chiang's abridged life table. NCHS's is 0.2 to 0.4 years lower.",
    query: { route: 'query', parameters: () => ({ by: 'year,sex', measures: 'life_expectancy' }) },
    without: ['age', 'cause', 'any_cause', 'also_cause', 'disposition'],
    columns: { year, sex, deaths: DEATHS, ...LIFE_EXPECTANCY_COLUMNS },
    charts: [
      {
        kind: 'line',
        x: 'year',
        y: ['life_expectancy'],
        series: 'sex',
        intervals: { life_expectancy: ['life_expectancy_lower', 'life_expectancy_upper'] },
      },
    ],
  }),
  savedQuery({
    id: 'years-of-life-lost',
    title: 'Years of life lost by leading cause',
    description: 'The years by which deaths fell short of age 75, for each cause that NCHS ranks.',
    query: { route: 'query', parameters: () => ({ by: 'leading_cause', measures: 'ypll' }) },
    shown: (rows) => rows.filter((row) => row.leading_cause !== null),
    columns: { leading_cause: LEADING_CAUSE, deaths: DEATHS, ...YPLL_COLUMNS },
    ranking: { by: 'ypll', limit: 15 },
    charts: [{ kind: 'bar', x: 'leading_cause', y: ['ypll', 'ypll_rate', 'deaths'], pick: true }],
  }),
  savedQuery({
    id: 'monthly-excess',
    title: 'Monthly deaths against their baseline',
    description: 'Deaths in each month, and those that the level and trend of five earlier years lead one to expect.',
    query: { route: 'excess', parameters: (latestYear) => ({ from: `${latestYear}-01` }) },
    without: ['year'],
    parameters: {
      from: {
        column: text('From'),
        description: 'The first month, such as 2020-03.',
        whenAbsent: 'January of the latest year',
      },
      to: { column: text('To'), description: 'The last month.', whenAbsent: 'latest' },
    },
    shown: (rows) => rows.map((row) => ({ ...row, period: `${row.year}-${padded(Number(row.month), 2)}` })),
    columns: { year, month, period: text('Period'), deaths: DEATHS, ...EXCESS_COLUMNS },
    charts: [
      { kind: 'line', x: 'period', y: ['deaths', 'expected'] },
      {
        kind: 'line',
        title: 'Excess',
        x: 'period',
        y: ['excess'],
        intervals: { excess: ['excess_lower', 'excess_upper'] },
      },
    ],
  }),
];
