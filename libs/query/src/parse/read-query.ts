import type { Table } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { fieldsOf, isOpenText } from '../fields';
import { readMeasures } from '../measures';
import type { Filter, Query, Selection } from '../query';
import { storedValues, type TableView } from '../view';
import { type Filterable, type Parameters, readFilters, readName } from './filters';
import { readAgeBands, readList, readSort } from './options';

const MAX_BY = 5;

/** The options that every question may have, as `splitOptions` gives them. */
export interface QueryOptions {
  by?: string;
  age_bands?: string;
  measures?: string;
  sort?: string;
  limit?: number;
  suppress?: number;
}

/** The columns that a table's filters take, by parameter. A second filter on the listed causes has a name of its own. */
export function filterColumnsOf(table: Table): Map<string, string> {
  const fields = fieldsOf(table);
  const columns = new Map([...fields.keys()].map((name) => [name, name]));
  if (fields.get('any_cause')?.column.list && !fields.has('also_cause')) columns.set('also_cause', 'any_cause');
  return columns;
}

/** `others` are the route's own options, which an error lists too. */
export async function readTableFilters(
  view: TableView,
  parameters: Parameters,
  others: readonly string[],
): Promise<Filter[]> {
  const { table, tables } = view;
  const withCommas = Object.keys(parameters).filter((typed) => String(parameters[typed]).includes(','));
  const filterables = new Map<string, Filterable>();
  for (const [parameter, name] of filterColumnsOf(table)) {
    const { column, isAge, isDerived } = fieldsOf(table).get(name)!;
    // Only the stored values can tell whether a comma separates two texts, or is part of one.
    const isAmbiguous = isOpenText(column) && !isDerived && withCommas.some((typed) => readName(typed).name === name);
    const scanned = isAmbiguous ? await storedValues(view, name) : undefined;
    const stored = () => scanned ?? view.available(name);
    filterables.set(parameter, { name, column, isAge, tables, stored, takesNull: !column.required });
  }
  return readFilters(parameters, filterables, others);
}

function readBy(text: string | undefined, table: Table): string[] {
  const by = readList(text);
  const fields = fieldsOf(table);
  const unknown = by.find((name) => !fields.has(name));
  if (unknown !== undefined)
    throw new Invalid(`Parameter by cannot be "${unknown}". Allowed: ${[...fields.keys()].join(', ')}.`);
  if (by.length > MAX_BY) throw new Invalid(`Parameter by takes up to ${MAX_BY} columns, and got ${by.length}.`);
  return by;
}

/** Refuses a question whose counts would add up what must not be added. */
function checkSums({ roles, name: table }: Table, { filters, by }: Selection): void {
  const naming = (column: string) => filters.filter((filter) => filter.column === column && !filter.exclude);
  const isOneValue = ({ values, ranges }: Filter) =>
    values.length + ranges.length === 1 && ranges.every(([first, last]) => first === last);
  const { country, overlapping = [] } = roles ?? {};
  if (country && !by.includes(country) && naming(country).length === 0) {
    throw new Invalid(
      `The countries of ${table} cover different years, so a question must say which it means. Add by=${country}, or ${country}=NAME.`,
    );
  }
  for (const column of overlapping) {
    if (by.includes(column) || naming(column).some(isOneValue)) continue;
    throw new Invalid(
      `The values of ${column} overlap, so adding them up would count deaths twice. Add by=${column}, or ${column}=VALUE with one value.`,
    );
  }
}

/** Checks a question against its table. `filters` are the parameters that are no options, and `others` names the options. */
export async function readQuery(
  view: TableView,
  options: QueryOptions,
  filters: Parameters,
  others: readonly string[],
): Promise<Query> {
  const { table } = view;
  if (options.age_bands !== undefined && !fieldsOf(table).get('age')?.isAge) {
    throw new Invalid(`Parameter age_bands needs an age, which ${table.name} does not have.`);
  }
  const query: Query = {
    by: readBy(options.by, table),
    ageBands: options.age_bands === undefined ? undefined : readAgeBands(options.age_bands),
    measures: readMeasures(options.measures, table),
    sort: readSort(options.sort),
    limit: options.limit,
    suppress: options.suppress,
    filters: await readTableFilters(view, filters, others),
  };
  checkSums(table, query);
  return query;
}

/** Adds the filter for the rows that the table leaves out, unless the question names their column. */
export function withImpliedFilter<Asked extends Selection>({ roles }: Table, asked: Asked): Asked {
  if (!roles?.excluded) return asked;
  const { column, values } = roles.excluded;
  if (asked.by.includes(column) || asked.filters.some((filter) => filter.column === column)) return asked;
  return { ...asked, filters: [...asked.filters, { column, values, ranges: [], exclude: true, implied: true }] };
}
