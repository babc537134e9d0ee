import type { TableInfo } from '@vitalstream/contract';
import type { Option } from '../../components/choice';
import { uncapitalise } from '../../text/format';
import { fieldsOf, figureColumnOf, hasMeasure, type Question } from './question';

/** The measures that need a population: how a title names each, and its unit in words. */
const RATES = new Map([
  ['rate', { subject: 'Crude death rate', unit: 'Deaths per 100,000 people a year' }],
  ['adjusted_rate', { subject: 'Age-adjusted death rate', unit: 'Deaths per 100,000 people a year' }],
  ['ypll', { subject: 'Years of life lost', unit: undefined }],
  ['life_expectancy', { subject: 'Life expectancy at birth', unit: 'In years' }],
]);

export const needsPopulation = (measure: string): boolean => RATES.has(measure);

/** What `count` counts. */
function countTitle(table: TableInfo): string {
  const { counts } = table.roles;
  if (counts === 'people') return 'Population';
  if (figureColumnOf(table)) return 'Rows';
  return counts === 'deaths' ? 'Deaths' : `Number of ${uncapitalise(table.title)}`;
}

/** A file's own heading may be a name such as `opioid_type`. */
export const titleOfField = (table: TableInfo, name: string): string =>
  (fieldsOf(table).find((field) => field.name === name)?.title ?? name).replaceAll('_', ' ');

export function describeMeasure(table: TableInfo, measure: string): { subject: string; unit?: string } {
  const [name, of] = measure.split(':');
  if (name === 'count') return { subject: countTitle(table) };
  if (name === 'share')
    return {
      subject: `Share of ${uncapitalise(countTitle(table).replace('Number of ', ''))}`,
      unit: 'Percent of all that are selected',
    };
  const { unit } = fieldsOf(table).find((field) => field.name === (of ?? name)) ?? {};
  const isColumn = !of && table.columns.some((column) => column.name === name) && !hasMeasure(table, name);
  if (!of) return (!isColumn && RATES.get(name)) || { subject: titleOfField(table, name), unit };
  const statistic = table.measures.find((each) => each.name === name)?.title ?? name;
  const column =
    of === 'age' && table.roles.counts === 'deaths' ? 'age at death' : uncapitalise(titleOfField(table, of));
  return { subject: `${statistic}${name === 'sum' ? ' of' : ''} ${column}`, unit };
}

export function measureOptions({ table, kind }: Question): Option[] {
  const option = (value: string, group?: string) => ({ value, label: describeMeasure(table, value).subject, group });
  const isQuantity = (name: string) =>
    !['year', 'month', 'week', 'id'].includes(name) &&
    table.columns.every((column) => column.name !== name || column.type !== 'date');
  if (kind === 'trend') {
    const numbers = table.columns.filter(
      ({ name, takes }) => takes === 'numbers' && isQuantity(name) && name !== table.roles.count,
    );
    return [
      ...['count', ...['rate', 'adjusted_rate'].filter((name) => hasMeasure(table, name))].map((name) => option(name)),
      ...numbers.map(({ name }) => option(name, 'A column with one row a year')),
    ];
  }
  return [
    option('count'),
    ...table.measures.flatMap(({ name, title, columns }) =>
      columns ? columns.filter(isQuantity).map((column) => option(`${name}:${column}`, title)) : option(name),
    ),
  ];
}
