import type { Row } from '@vitalstream/columns';
import type { Analysis, Input, Parameter, Tables } from '@vitalstream/declarations';
import { describeValues, fisherInterval, mostInfluential, type Pair, pearson, spearman } from '@vitalstream/statistics';
import { COUNTRY } from '../../common/countries';
import { filtersOn } from '../../common/parameters';
import { groupBy, latestYear, numbersIn } from '../../common/rows';
import { count, decimal, percent } from '../../kinds';
import { COVERAGE_COLUMNS } from '../coverage';
import { MEASURES, perPerson } from '../spending-columns';
import { fewCountriesCautions } from './usual-countries';

/** Any two points lie on a line. */
const FEWEST_FOR_R = 3;
const NOTABLE_SHIFT = 0.2;

const TYPE: Parameter = {
  column: COVERAGE_COLUMNS.type,
  default: ['government'],
  available: { table: 'coverage', column: 'type' },
};
const { year: YEARS } = filtersOn('coverage', COVERAGE_COLUMNS, ['year']);

/** Each coverage figure that has its country's spending in that year, in the order of the countries. */
function joined(tables: Tables): Row[] {
  const spendings = new Map(tables.rows('spending').map((row) => [`${row.country} ${row.year}`, row.che_pc_usd]));
  return tables.rows('coverage').flatMap(({ country, year, type, percent }) => {
    const spending = spendings.get(`${country} ${year}`) ?? null;
    return percent === null || spending === null ? [] : { country, year, type, coverage: percent, spending };
  });
}

function inAllYears({ tables, parameters: { type, exclude } }: Input): Row[] {
  return tables.once(joined).filter((row) => type?.includes(row.type) && !exclude?.includes(row.country));
}

const selected = (input: Input) => inAllYears(input).filter((row) => input.parameters.year?.includes(row.year) ?? true);

const cautionsOn = (years: readonly Row[], input: Input) => [
  ...fewCountriesCautions(
    inAllYears(input),
    years.map(({ year }) => year),
    'both figures',
  ),
  ...influenceCautions(years, input.tables),
];

function relationOf(countries: readonly Row[]) {
  const pairs = countries.map((row): Pair => [Number(row.coverage), Number(row.spending)]);
  const n = pairs.length;
  const r = n >= FEWEST_FOR_R ? pearson(pairs) : null;
  const influential = n > FEWEST_FOR_R ? mostInfluential(pairs) : undefined;
  return {
    n,
    r,
    ...fisherInterval(r, n),
    spearman: r === null ? null : spearman(pairs),
    most_influential: influential ? countries[influential.index].country : null,
    r_without: influential?.without ?? null,
  };
}

/** Warns of each country that decides r alone, in some of the years. */
function influenceCautions(years: readonly Row[], tables: Tables): string[] {
  const swayed = years.filter(
    ({ r, r_without }) => r_without !== null && Math.abs(Number(r_without) - Number(r)) >= NOTABLE_SHIFT,
  );
  return [...groupBy(swayed, (row) => row.most_influential)].map(([country, rows]) => {
    const span = (column: string) => {
      const ends = [Math.min, Math.max].map((end) => end(...numbersIn(rows, column)).toFixed(2));
      return [...new Set(ends)].join(' to ');
    };
    return (
      `One country decides r in ${rows.map(({ year }) => year).join(', ')}: it is ${span('r')} with ` +
      `${COUNTRY.label?.(country, tables)}, and ${span('r_without')} without.`
    );
  });
}

export const RELATIONS: Analysis[] = [
  {
    id: 'spending-vs-coverage',
    title: 'Spending against coverage',
    description:
      'The countries that have both current health spending and coverage in one year. `summary` describes each of ' +
      'the two, and their correlation.',
    needs: ['spending', 'coverage'],
    parameters: { year: { ...YEARS, multiple: false, whenAbsent: 'latest in both' }, type: TYPE },
    columns: { country: COUNTRY, coverage: percent('Coverage'), spending: perPerson(MEASURES.che_pc_usd) },
    charts: [{ kind: 'scatter', x: 'coverage', y: ['spending'], name: 'country', mark: 'most_influential' }],
    compute(input) {
      const candidates = selected(input);
      const year = input.parameters.year?.[0] ?? latestYear(candidates);
      const countries = candidates.filter((row) => row.year === year);
      const relation = { year, ...relationOf(countries) };
      return {
        rows: countries.map(({ country, coverage, spending }) => ({ country, coverage, spending })),
        summary: {
          ...relation,
          coverage: describeValues(numbersIn(countries, 'coverage')),
          spending: describeValues(numbersIn(countries, 'spending')),
        },
        cautions: cautionsOn([relation], input),
      };
    },
  },
  {
    id: 'correlation',
    title: 'Correlation of spending and coverage',
    description:
      "For each year, Pearson's r over the countries with Fisher's 95% interval, Spearman's rank correlation, and " +
      'the country whose removal moves r most. It takes three countries for r, and four for the interval.',
    needs: ['spending', 'coverage'],
    parameters: {
      year: YEARS,
      type: TYPE,
      exclude: {
        column: { ...COUNTRY, title: 'Exclude' },
        description: 'Countries to leave out.',
        multiple: true,
        whenAbsent: 'none',
        available: { table: 'coverage', column: 'country' },
      },
    },
    columns: {
      year: COVERAGE_COLUMNS.year,
      n: count('Countries'),
      r: decimal("Pearson's r"),
      lower: decimal('Lower bound'),
      upper: decimal('Upper bound'),
      spearman: decimal("Spearman's ρ"),
      most_influential: { ...COUNTRY, title: 'Most influential country' },
      r_without: decimal('r without that country'),
    },
    charts: [{ kind: 'line', x: 'year', y: ['r', 'r_without', 'spearman'], intervals: { r: ['lower', 'upper'] } }],
    compute(input) {
      const rows = [...groupBy(selected(input), ({ year }) => Number(year))]
        .map(([year, countries]) => ({ year, ...relationOf(countries) }))
        .sort((a, b) => a.year - b.year);
      return { rows, cautions: cautionsOn(rows, input) };
    },
  },
];
