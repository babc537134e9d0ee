import type { Row } from '@vitalstream/columns';
import type { TrendParameters } from '@vitalstream/contract';
import type { Column } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import {
  cellsOf,
  fieldsOf,
  type Figures,
  groupColumnsOf,
  isNumeric,
  remarksOn,
  whyNoAges,
  whyNoDeaths,
} from '@vitalstream/query';
import { figuresWithRates } from '../rates';
import { checkRoles } from '../roles';
import { type Asked, indexBy, pick } from '../scans';
import { type Year, yearsOf } from '../years';

/** The figures that trends are fitted to. */
export interface Yearly {
  remarks: Pick<Figures, 'notes' | 'cautions' | 'leftOut' | 'partialYears'>;
  measured: Column;
  /** One for each group and year, with `value` and `weight` beside the columns `by`. */
  points: Point[];
}

export interface Point {
  group: Row;
  year: number;
  value: number | null;
  weight: number;
  /** The deaths behind it, where the figure is computed from them. */
  count?: number | null;
}

const OF_DEATHS = ['adjusted_rate', 'rate', 'count'];

const numberOrNull = (value: unknown) => (typeof value === 'number' ? value : null);

/** A year in which the table has deaths and a group has none is one of its series, with nothing in it. */
function emptyYears(rows: readonly Row[], by: readonly string[], years: readonly Year[]): Row[] {
  return [...indexBy(rows, by).values()].flatMap((own) =>
    years
      .filter(({ values }) => Object.keys(values).every((name) => !by.includes(name) || values[name] === own[0][name]))
      .filter(({ values }) => !own.some(({ year }) => year === values.year))
      .map(({ values }) => ({ ...pick(own[0], by), year: values.year })),
  );
}

/** A sum over countries must be of the same ones in every year. */
function checkSameCountries(years: readonly Year[], country: string): void {
  const byYear = indexBy(
    years.map(({ values }) => values),
    ['year'],
  );
  const countries = new Set(years.map(({ values }) => values[country]));
  if ([...byYear.values()].every((some) => some.length === countries.size)) return;
  throw new Invalid(
    `The countries cover different years, so their sum has no trend. Add by=${country}, or year= with the years that all have.`,
  );
}

async function ofDeaths(asked: Asked<TrendParameters>, of: string, by: readonly string[]): Promise<Yearly> {
  const { view, query } = asked;
  if (of !== 'count') checkRoles(`A trend of=${of}`, (of === 'rate' ? whyNoDeaths : whyNoAges)(view.table));
  const measures = of === 'count' ? [] : [{ name: of }];
  const figures = await figuresWithRates({ ...asked, query: { ...query, by: [...query.by, 'year'], measures } });
  const years = await yearsOf(view, query);
  const country = view.table.roles?.country;
  if (country && !by.includes(country)) checkSameCountries(years, country);
  const rows = figures.rows.filter(({ year }) => year !== null);
  const points = [...rows, ...emptyYears(rows, by, years)].map((row) => ({
    group: pick(row, by),
    year: Number(row.year),
    value: numberOrNull(row[of]),
    weight: of === 'adjusted_rate' ? (Number(row[of]) / Number(row.adjusted_se)) ** 2 : Number(row.count),
    count: numberOrNull(row.count),
  }));
  return { remarks: figures, measured: figures.columns[of], points };
}

async function ofColumn(
  { view, query }: Asked<TrendParameters>,
  of: string,
  se: string | undefined,
  by: readonly string[],
): Promise<Yearly> {
  const fields = fieldsOf(view.table);
  const numbers = [...fields.values()].filter(
    ({ name, column, isAge }) => isNumeric(column) && !isAge && name !== 'year',
  );
  const names = numbers.map(({ name }) => name).filter((name) => !query.by.includes(name));
  if (!names.includes(of))
    throw new Invalid(`Parameter of cannot be "${of}": expected ${[...new Set([...OF_DEATHS, ...names])].join(', ')}.`);
  if (se === undefined || !names.includes(se)) {
    const problem = se === undefined ? 'is needed' : `cannot be "${se}"`;
    throw new Invalid(
      `Parameter se ${problem}: expected the column of the standard errors of ${of}, one of ${names.join(', ')}.`,
    );
  }
  const selection = { ...query, by: [...new Set([...query.by, 'year', of, se])] };
  const [value, error] = [of, se].map(
    (name) => Object.keys(groupColumnsOf(view.table, { filters: [], by: [name] }))[0],
  );
  const cells = await cellsOf(view, selection, null);
  const rows = cells.rows.filter(({ year }) => year !== null);
  const repeated = [...indexBy(rows, [...by, 'year']).values()].find(
    (own) => own.length > 1 || Number(own[0].count) > 1,
  );
  if (repeated) {
    throw new Invalid(
      `Parameter of=${of} needs one row a year in each series, and ${repeated[0].year} has several. ` +
        'Add the columns that tell them apart to by=, or filter on them.',
    );
  }
  const points = rows.map((row) => ({
    group: pick(row, by),
    year: Number(row.year),
    value: Number(row[error]) > 0 ? numberOrNull(row[value]) : null,
    weight: (Number(row[value]) / Number(row[error])) ** 2,
  }));
  return { remarks: await remarksOn(view, selection, cells), measured: fields.get(of)!.column, points };
}

/** A table's own column may be called `rate`; `se` says that it is meant. */
export function yearlyFigures(asked: Asked<TrendParameters>, by: readonly string[]): Promise<Yearly> {
  const { of = 'adjusted_rate', se } = asked.options;
  if (se !== undefined && asked.options.of === undefined)
    throw new Invalid('Parameter se goes with a column of numbers, such as of=my_rate&se=my_error.');
  return OF_DEATHS.includes(of) && se === undefined ? ofDeaths(asked, of, by) : ofColumn(asked, of, se, by);
}
