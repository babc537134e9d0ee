import type { Table } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { type Field, fieldsOf, isNumeric } from './fields';
import { readList } from './parse/options';
import type { Measure } from './query';

/** Something that `measures=` can add to the count. */
export interface MeasureKind {
  name: string;
  title: string;
  description: string;
  /** For one that is written `name:COLUMN`: whether it can be taken of that column. */
  takes?(field: Field): boolean;
  /** Why a table cannot have it, to follow "cannot be NAME: ". */
  whyNot?(table: Table): string | undefined;
}

const isQuantity = ({ column }: Field) => isNumeric(column) && !column.list;
const isOrdered = (field: Field) => isQuantity(field) || field.column.type === 'date';

export const whyNoDeaths = ({ name, roles }: Table) =>
  roles?.counts === 'deaths' ? undefined : `${name} is no table of deaths`;
export const whyNoAges = (table: Table) =>
  whyNoDeaths(table) ?? (fieldsOf(table).get('age')?.isAge ? undefined : `${table.name} has no age`);

export const MEASURE_KINDS: readonly MeasureKind[] = [
  { name: 'share', title: 'Share', description: 'Percent of all that are selected.' },
  { name: 'sum', title: 'Sum', description: 'Of the known values, each row once.', takes: isQuantity },
  { name: 'mean', title: 'Mean', description: "Of the known values, weighted by a row's deaths.", takes: isQuantity },
  {
    name: 'median',
    title: 'Median',
    description: "Of the known values, weighted by a row's deaths.",
    takes: isQuantity,
  },
  { name: 'min', title: 'Lowest', description: 'The lowest known value.', takes: isOrdered },
  { name: 'max', title: 'Highest', description: 'The highest known value.', takes: isOrdered },
  // @vitalstream/rates computes those that need a population.
  { name: 'rate', title: 'Crude rate', description: 'Deaths per 100,000 person-years.', whyNot: whyNoDeaths },
  {
    name: 'adjusted_rate',
    title: 'Age-adjusted rate',
    description: 'The rate in a standard population.',
    whyNot: whyNoAges,
  },
  {
    name: 'ypll',
    title: 'Years of life lost',
    description: 'Before the age of 75, or of `before`.',
    whyNot: whyNoAges,
  },
  { name: 'life_expectancy', title: 'Life expectancy', description: 'At birth, from a life table.', whyNot: whyNoAges },
];

const MAX_MEASURES = 20;

/** The columns of which a measure can be taken; undefined for one that takes none. */
export const columnsFor = ({ takes }: MeasureKind, table: Table): string[] | undefined =>
  takes && [...fieldsOf(table).values()].filter(takes).map(({ name }) => name);

/** The measures that a table can have. */
export const measureKindsOf = (table: Table): MeasureKind[] =>
  MEASURE_KINDS.filter((kind) => !kind.whyNot?.(table) && columnsFor(kind, table)?.length !== 0);

function readMeasure(text: string, table: Table): Measure {
  const refuse = (why: string) => new Invalid(`Parameter measures cannot be "${text}": ${why}.`);
  const [name, of] = text.split(/:(.*)/s);
  const kind = MEASURE_KINDS.find((each) => each.name === name);
  if (!kind) {
    const forms = measureKindsOf(table).map((each) => (each.takes ? `${each.name}:COLUMN` : each.name));
    throw refuse(`expected any of ${forms.join(', ')}`);
  }
  const whyNot = kind.whyNot?.(table);
  if (whyNot) throw refuse(whyNot);
  const columns = columnsFor(kind, table);
  if (!columns && of !== undefined) throw refuse(`${name} takes no column, so write measures=${name}`);
  if (columns?.length === 0) throw refuse(`${table.name} has no column of numbers`);
  if (columns && !columns.includes(of)) throw refuse(`expected ${columns.map((each) => `${name}:${each}`).join(', ')}`);
  return columns ? { name, of } : { name };
}

export function readMeasures(text: string | undefined, table: Table): Measure[] {
  // Every row has its count anyway.
  const items = readList(text).filter((item) => item !== 'count');
  if (items.length > MAX_MEASURES)
    throw new Invalid(`Parameter measures takes up to ${MAX_MEASURES}, and got ${items.length}.`);
  return items.map((item) => readMeasure(item, table));
}
