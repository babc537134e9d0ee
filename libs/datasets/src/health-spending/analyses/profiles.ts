import type { Row } from '@vitalstream/columns';
import type { Analysis, Column, Input } from '@vitalstream/declarations';
import { covariance, describeValues, type Pair } from '@vitalstream/statistics';
import { COUNTRY } from '../../common/countries';
import { filtersOn, pick } from '../../common/parameters';
import { groupBy, latestYear, numbersIn } from '../../common/rows';
import { coded, count, decimal, percent, text, year } from '../../kinds';
import { COVERAGE_COLUMNS, TYPES } from '../coverage';
import { MEASURES, perPerson, SPENDING_COLUMNS } from '../spending-columns';
import { fewCountriesCautions } from './usual-countries';

const describedIn = (kind: (title: string) => Column) => ({
  count: count('Values'),
  mean: kind('Mean'),
  sd: kind('Standard deviation'),
  min: kind('Minimum'),
  max: kind('Maximum'),
});

/** ISO3 codes with commas between them, as countries often tie. */
const countryList = (title: string) =>
  text(title, {
    label: (codes, tables) =>
      String(codes)
        .split(',')
        .map((code) => COUNTRY.label?.(code, tables))
        .join('; '),
  });

/** In the order of their keys, which keeps sums of fractions the same however the files arrived. */
const rowsInYears = ({ tables, parameters }: Input, table: string) =>
  tables.rows(table).filter((row) => parameters.year?.includes(row.year) ?? true);

function countriesNearest(rows: readonly Row[], target: number | null): string {
  const distances = rows.map((row) => Math.abs(Number(row.percent) - Number(target)));
  // Two countries on either side of their mean are equally near it, whatever the rounding.
  const nearest = Math.min(...distances) + 1e-9;
  return rows.flatMap(({ country }, at) => (distances[at] <= nearest ? country : [])).join(',');
}

export const PROFILES: Analysis[] = [
  {
    id: 'spending-profile',
    title: 'Profile of spending',
    description:
      'Each measure of spending over all countries and selected years. Its covariance with current health spending ' +
      'is over the rows that have both. That and the standard deviation divide by n − 1.',
    needs: ['spending'],
    parameters: filtersOn('spending', SPENDING_COLUMNS, ['year']),
    columns: {
      measure: coded('Measure', Object.entries(MEASURES)),
      ...describedIn(perPerson),
      covariance: decimal('Covariance with current health spending'),
    },
    charts: [{ kind: 'bar', x: 'measure', y: ['mean', 'sd', 'max', 'count'], pick: true }],
    compute(input) {
      const rows = rowsInYears(input, 'spending');
      const pairsWith = (measure: string) =>
        rows
          .filter((row) => row[measure] !== null && row.che_pc_usd !== null)
          .map((row): Pair => [Number(row[measure]), Number(row.che_pc_usd)]);
      return {
        rows: Object.keys(MEASURES).map((measure) => ({
          measure,
          ...describeValues(numbersIn(rows, measure)),
          covariance: covariance(pairsWith(measure)),
        })),
        cautions: fewCountriesCautions(
          input.tables.rows('spending').filter((row) => row.che_pc_usd !== null),
          [...new Set(rows.map(({ year }) => year))],
          'current health spending',
        ),
      };
    },
  },
  {
    id: 'coverage-profile',
    title: 'Profile of coverage',
    description:
      'Each type of insurance over the countries that report it in one year. Countries that tie are all named.',
    needs: ['coverage'],
    parameters: {
      year: { column: COVERAGE_COLUMNS.year, whenAbsent: 'latest', available: { table: 'coverage', column: 'year' } },
    },
    columns: {
      type: COVERAGE_COLUMNS.type,
      ...describedIn(percent),
      min_countries: countryList('At the minimum'),
      max_countries: countryList('At the maximum'),
      mean_countries: countryList('Nearest the mean'),
    },
    charts: [{ kind: 'bar', x: 'type', y: ['mean', 'sd', 'min', 'max', 'count'], pick: true }],
    compute({ tables, parameters }) {
      const reported = tables.rows('coverage').filter((row) => row.percent !== null);
      const year = parameters.year?.[0] ?? latestYear(reported);
      const byType = groupBy(
        reported.filter((row) => row.year === year),
        ({ type }) => type,
      );
      const rows = [...byType].map(([type, countries]) => {
        const description = describeValues(numbersIn(countries, 'percent'));
        return {
          type,
          ...description,
          min_countries: countriesNearest(countries, description.min),
          max_countries: countriesNearest(countries, description.max),
          mean_countries: countriesNearest(countries, description.mean),
        };
      });
      const cautions = [...groupBy(reported, ({ type }) => type)].flatMap(([type, ofType]) =>
        fewCountriesCautions(ofType, [year], `a figure for the type ${type}`),
      );
      return { rows, summary: { year }, cautions };
    },
  },
  {
    id: 'coverage-table',
    title: 'Coverage by country and year',
    description: 'The share of people with each type of insurance. What a country did not report is missing, not zero.',
    needs: ['coverage'],
    parameters: filtersOn('coverage', COVERAGE_COLUMNS, ['year']),
    columns: {
      ...pick(COVERAGE_COLUMNS, ['country', 'year']),
      ...Object.fromEntries(TYPES.map(([type, label]) => [type, percent(label)])),
    },
    charts: [{ kind: 'line', x: 'year', y: TYPES.map(([type]) => String(type)), pick: true, series: 'country' }],
    compute(input) {
      const groups = groupBy(rowsInYears(input, 'coverage'), ({ country, year }) => `${country} ${year}`);
      const rows = [...groups.values()].map((types) => ({
        country: types[0].country,
        year: types[0].year,
        ...Object.fromEntries(TYPES.map(([type]) => [type, types.find((row) => row.type === type)?.percent ?? null])),
      }));
      return { rows };
    },
  },
  {
    id: 'countries',
    title: 'Countries with spending figures',
    description: 'Each country in the spending table, with its latest known income group and its first and last year.',
    needs: ['spending'],
    parameters: {},
    columns: {
      ...pick(SPENDING_COLUMNS, ['country', 'income_group']),
      first_year: year({ title: 'First year' }),
      last_year: year({ title: 'Last year' }),
    },
    charts: [{ kind: 'map', map: 'world', x: 'country', y: ['last_year', 'first_year'], pick: true }],
    compute: ({ tables }) => ({
      rows: [...groupBy(tables.rows('spending'), ({ country }) => country)].map(([country, years]) => ({
        country,
        income_group: years.findLast((row) => row.income_group !== null)?.income_group ?? null,
        first_year: years[0].year,
        last_year: latestYear(years),
      })),
    }),
  },
];
