import type { Counts, TableInfo } from '@vitalstream/contract';
import { apiPath, type Query } from '../../api/paths';
import { labelOf } from '../../text/format';

export type Field = TableInfo['columns'][number];

const COMMON = ['by', 'limit', 'format', 'sort', 'suppress', 'age_bands'];
const OF_RATES = ['population', 'standard', 'method'];

/** The routes under a table, with their options and the columns that they cannot be grouped by. */
export const KINDS = {
  query: { title: 'Counts and rates', options: ['measures', ...OF_RATES, 'before'], never: [] },
  trend: {
    title: 'Trend',
    options: ['of', 'se', 'joinpoints', 'max_joinpoints', ...OF_RATES],
    never: ['year', 'month', 'week'],
  },
  excess: { title: 'Excess deaths', options: ['from', 'to', 'baseline', 'per'], never: ['year', 'month', 'week'] },
  'life-table': { title: 'Life table', options: ['population'], never: ['age', 'month', 'week'] },
  counts: { title: 'Cross-tabulation', options: [], never: [] },
} satisfies Record<string, { title: string; options: string[]; never: string[] }>;

export type Kind = keyof typeof KINDS;

export interface Filter {
  field: Field;
  /** Empty while they are still to be chosen. */
  values: string[];
  exclude: boolean;
}

/** What an address asks of a table. Its keys are the API's parameters. */
export interface Question {
  table: TableInfo;
  kind: Kind;
  by: string[];
  filters: Filter[];
  /** Only those that the address states. */
  options: Record<string, string | undefined>;
}

export const isKind = (name = ''): name is Kind => Object.hasOwn(KINDS, name);

export const fieldsOf = (table: TableInfo): Field[] => [...table.columns, ...table.derived];

export const hasRole = (table: TableInfo, role: string): boolean => table.roles.columns.includes(role);

export const hasMeasure = (table: TableInfo, name: string): boolean =>
  table.measures.some((each) => each.name === name);

export const hasPopulation = ({ table: { roles }, options }: Question): boolean =>
  Boolean(options['population'] ?? roles.people ?? roles.population?.length);

export const mayBePlace = (name: string): boolean => /state|country|entity|nation|location|jurisdiction/.test(name);

export const isAboutTheCause = (name: string): boolean => /cause|^intent$|^manner$/.test(name);

/** The columns whose values must not be added up, so that a question must group or filter by each. */
export const requiredOf = ({ roles }: TableInfo): string[] => [roles.country ?? [], roles.overlapping ?? []].flat();

export function kindsOf(table: TableInfo): Kind[] {
  const isDated = hasRole(table, 'year');
  const offered = {
    query: true,
    trend: isDated,
    excess: isDated && table.roles.counts === 'deaths' && (hasRole(table, 'month') || hasRole(table, 'week')),
    'life-table': hasMeasure(table, 'life_expectancy'),
    counts: true,
  };
  return Object.keys(KINDS).filter((kind): kind is Kind => isKind(kind) && offered[kind]);
}

export const optionsOf = (kind: Kind): string[] => [...COMMON, ...KINDS[kind].options];

/** A filter's parameter. `where.` sets a column apart from an option of the same name. */
export const keyOf = (kind: Kind, name: string, exclude = false): string =>
  `${optionsOf(kind).includes(name) ? 'where.' : ''}${name}${exclude ? '!' : ''}`;

/** The number column of a table whose rows are figures already, such as life expectancy by country and year. */
export function figureColumnOf(table: TableInfo): Field | undefined {
  const isOfEvents = table.roles.count !== undefined || hasRole(table, 'age') || hasRole(table, 'cause');
  return isOfEvents ? undefined : table.columns.find(({ name, type }) => type === 'number' && !/(^|_)age$/.test(name));
}

function openingGroups(table: TableInfo, kind: Kind): string[] {
  const firstCoded = [(table.columns.find((column) => column.values) ?? table.columns[0]).name];
  if (kind === 'counts') return firstCoded;
  const texts = table.columns.filter(({ type }) => type === 'text').map(({ name }) => name);
  const place = texts.find(mayBePlace);
  // A mean of figures that are about different things would say nothing.
  const apart = figureColumnOf(table) ? (place ? [place] : texts.slice(0, 2)) : [];
  if (kind !== 'query') return apart;
  const parts = ['month', 'week'].filter((role) => hasRole(table, role));
  const isSeries = hasRole(table, 'year') && parts.length === 1 && !hasRole(table, 'age');
  if (isSeries) return ['year', ...parts, ...apart];
  if ((table.years?.length ?? 0) > 1) return ['year', ...apart];
  return apart.length > 0 ? apart : hasRole(table, 'age') ? ['age'] : firstCoded;
}

export function questionOf(table: TableInfo, kind: Kind, query: URLSearchParams): Question {
  const fields = fieldsOf(table);
  const listed = fields.filter(({ name }) => name === 'any_cause' && hasRole(table, name));
  const filters = [
    ...fields,
    ...listed.map((field) => ({ ...field, name: 'also_cause', title: 'Also listed' })),
  ].flatMap((field) =>
    [false, true].flatMap((exclude) => {
      const key = keyOf(kind, field.name, exclude);
      return query.has(key) ? { field, exclude, values: query.getAll(key).filter(Boolean) } : [];
    }),
  );
  const isNarrowed = (name: string) =>
    filters.some(
      ({ field, values, exclude }) =>
        field.name === name &&
        !exclude && // Several countries are compared, unless the address says how to group.
        (values.length === 1 || (values.length > 1 && name === table.roles.country && query.has('by'))),
    );
  const given = query.has('by') ? query.getAll('by').flatMap((names) => names.split(',')) : openingGroups(table, kind);
  const required = requiredOf(table).filter((name) => !isNarrowed(name));
  const stated = optionsOf(kind).filter((name) => query.has(name) && !['by', 'format', 'limit'].includes(name));
  return {
    table,
    kind,
    by: [...new Set([...given.filter(Boolean), ...required])],
    filters,
    options: Object.fromEntries(stated.map((name) => [name, query.getAll(name).join(',')])),
  };
}

/** What is drawn: an item of `measures`, a trend's `of`, or the count. Places and trends default to a rate. */
export function measureOf(question: Question): string {
  const { table, kind, by, options } = question;
  const stated = kind === 'trend' ? options['of'] : options['measures']?.split(',')[0];
  if (stated || (kind !== 'query' && kind !== 'trend')) return stated || 'count';
  const figure = figureColumnOf(table);
  if (figure) return kind === 'trend' ? figure.name : `mean:${figure.name}`;
  if (!hasPopulation(question) || (kind === 'query' && !by.some(mayBePlace))) return 'count';
  return ['adjusted_rate', 'rate'].find((name) => hasMeasure(table, name)) ?? 'count';
}

/** The options with the explorer's own defaults. An empty one is left to the API. */
export function settledOptions(question: Question): Question['options'] {
  const { table, kind, by, options } = question;
  const years = table.years ?? [];
  const hasSingleAges = table.columns.some(({ takes }) => takes === 'ages');
  const start = years.includes(2020)
    ? { year: 2020, month: '03', week: 'W10' }
    : { year: years.at(-1), month: '01', week: 'W01' };
  return {
    ...(kind === 'query' && { measures: measureOf(question) }),
    ...(kind === 'trend' && { of: measureOf(question) }),
    ...(kind === 'excess' && { from: `${start.year}-${hasRole(table, 'month') ? start.month : start.week}` }),
    ...(kind !== 'counts' && by.includes('age') && hasSingleAges && { age_bands: '10' }),
    ...options,
  };
}

export const filterParameters = ({ kind, filters }: Question): Query =>
  Object.fromEntries(filters.map(({ field, values, exclude }) => [keyOf(kind, field.name, exclude), values]));

export function pathOf(question: Question, more: Query = {}): string {
  const { table, kind, by } = question;
  const options = Object.entries(settledOptions(question))
    .filter(([name, value]) => value && !(name === 'measures' && value === 'count'))
    .map(([name, value]) => [name, value?.split(',')]);
  return apiPath(['tables', table.name, kind], {
    by,
    ...filterParameters(question),
    ...Object.fromEntries(options),
    ...more,
  });
}

/** An answer by country that holds only one is about that country, and its title says so. */
export function withLoneCountry(question: Question, { rows }: Counts): Question {
  const { table, by, filters } = question;
  const field = table.columns.find(({ name }) => name === table.roles.country && by.includes(name));
  if (!field || new Set(rows.map((row) => row[field.name])).size !== 1) return question;
  const value = String(rows[0][field.name]);
  const labelled = { ...field, values: [{ value, label: labelOf(rows[0], field) }] };
  return {
    ...question,
    by: by.filter((name) => name !== field.name),
    filters: [
      ...filters.filter((filter) => filter.field.name !== field.name),
      { field: labelled, values: [value], exclude: false },
    ],
    options: settledOptions(question),
  };
}
