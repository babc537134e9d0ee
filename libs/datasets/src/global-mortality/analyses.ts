import { type Row, toRows, where } from '@vitalstream/columns';
import type { Analysis, Input, Parameter } from '@vitalstream/declarations';
import { coded } from '../kinds';
import { pick } from '../common/parameters';
import { latestYear } from '../common/rows';
import { ALL_AGES, BOTH_SEXES, COLUMNS } from './table';

const TABLE = 'country_mortality';
const MEASURES = ['deaths', 'rate'] as const;

const choiceOf = (name: keyof typeof COLUMNS, options: Partial<Parameter>): Parameter => ({
  column: COLUMNS[name],
  available: { table: TABLE, column: name },
  filters: true,
  ...options,
});

/** One value each: totals stand among their parts, and rates cannot be added. */
const STRATUM = {
  age_group: choiceOf('age_group', { default: [ALL_AGES] }),
  sex: choiceOf('sex', { default: [BOTH_SEXES] }),
};

function selected({ tables, filter }: Input, keys: readonly string[]): Row[] {
  return toRows(where(filter(tables.frame(TABLE)), {}, [...keys, ...MEASURES]));
}

const notesOn = ({ parameters }: Input) =>
  parameters.age_group?.includes(ALL_AGES)
    ? ['Rates for all ages are crude: a country with more old people has a higher one.']
    : [];

export const ANALYSES: Analysis[] = [
  {
    id: 'countries',
    title: 'Countries in one year',
    subject: '{measure} by country',
    description: "Every country's deaths and death rate in one year, for one age group and sex.",
    needs: [TABLE],
    parameters: {
      year: choiceOf('year', { whenAbsent: 'latest' }),
      ...STRATUM,
      by: {
        column: coded('Rank by', [
          ['deaths', 'Deaths'],
          ['rate', 'Death rate'],
        ]),
        default: ['deaths'],
      },
    },
    columns: pick(COLUMNS, ['country', ...MEASURES]),
    ranking: { by: ({ by }) => String(by?.[0]) },
    charts: [
      { kind: 'bar', x: 'country', y: MEASURES, pick: true },
      { kind: 'map', map: 'world', x: 'country', y: ['rate', 'deaths'], pick: true },
    ],
    compute(input) {
      const rows = selected(input, ['country', 'year']);
      const year = input.parameters.year?.[0] ?? latestYear(rows);
      return {
        rows: rows.filter((row) => row.year === year).map(({ country, deaths, rate }) => ({ country, deaths, rate })),
        summary: { year },
        notes: notesOn(input),
      };
    },
  },
  {
    id: 'country-trend',
    title: 'One country over time',
    subject: '{measure}',
    description: "A country's deaths and death rate in each year, for one age group and sex.",
    needs: [TABLE],
    parameters: { country: choiceOf('country', { atLeast: 1 }), ...STRATUM },
    columns: pick(COLUMNS, ['year', ...MEASURES]),
    charts: [{ kind: 'line', x: 'year', step: 10, y: MEASURES, pick: true }],
    compute: (input) => ({ rows: selected(input, ['year']), notes: notesOn(input) }),
  },
  {
    id: 'compare',
    title: 'Countries compared',
    subject: '{measure}',
    description: 'The deaths and death rates of two or more countries in each year, for one age group and sex.',
    needs: [TABLE],
    parameters: { country: choiceOf('country', { multiple: true, atLeast: 2 }), ...STRATUM },
    columns: pick(COLUMNS, ['country', 'year', ...MEASURES]),
    charts: [{ kind: 'line', x: 'year', step: 10, y: ['rate', 'deaths'], pick: true, series: 'country' }],
    compute: (input) => ({ rows: selected(input, ['country', 'year']), notes: notesOn(input) }),
  },
];
