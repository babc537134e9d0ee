import type { Row, Value } from '@vitalstream/columns';
import { cellsOf, fieldOf, type Filter, isAboutTheCause, type Selection, type TableView } from '@vitalstream/query';
import { type Aged, agesOf } from './ages';
import { NEGLIGIBLE } from './measures/known-ages';
import { askedColumns, hasAge, yearColumnsOf } from './roles';
import { countOf, hasDeaths, indexBy, keyOf, pick } from './scans';

/** A selected year in which the table has any death; in a table of several countries, one country's. */
export interface Year {
  /** Its values in `yearColumnsOf`. */
  values: Row;
  /** Such as "2015" or "Brazil 2021". */
  name: string;
  /** All its deaths of a known age, whatever the question selects. */
  deaths: Aged[];
  /** The columns of the question that it lacks in all its rows. */
  lacks: string[];
  /** Those that it lacks in too many of its rows to pass over. */
  oftenLacks: string[];
}

export const notNull = (column: string): Filter => ({ column, values: [null], ranges: [], exclude: true });

export const filtersOn = ({ filters }: Pick<Selection, 'filters'>, columns: readonly string[]): Filter[] =>
  filters.filter(({ column }) => columns.includes(column));

export function labelOf({ table, tables }: TableView, column: string, value: Value): string {
  return (value !== null && fieldOf(table, column).column.label?.(value, tables)) || String(value);
}

/** How many deaths have a column, by the keys of the years in which any row has it. */
async function yearsWith(view: TableView, years: Selection, column: string): Promise<Map<string, number>> {
  // That no death has an intent does not mean that the causes are missing.
  const { from } = fieldOf(view.table, column);
  const columns = isAboutTheCause(view.table, column) ? from : [column];
  const known = new Map<string, number>();
  for (const name of columns) {
    const { rows } = await cellsOf(view, { ...years, filters: [...years.filters, notNull(name)] });
    for (const row of rows) known.set(keyOf(row, years.by), Number(row.count));
  }
  return known;
}

export async function yearsOf(view: TableView, selection: Selection): Promise<Year[]> {
  const { table } = view;
  const by = yearColumnsOf(table);
  const filters = filtersOn(selection, by);
  const { rows } = await cellsOf(view, { filters, by: hasAge(table) ? [...by, 'age'] : by });
  const asked = askedColumns(selection).filter((column) => !by.includes(column));
  const known = new Map<string, Map<string, number>>();
  for (const column of asked) known.set(column, await yearsWith(view, { filters, by }, column));
  // A death without its year or country counts in the rates, but is no year of its own.
  const placed = rows.filter((row) => hasDeaths(row) && by.every((column) => row[column] !== null));
  return [...indexBy(placed, by)].map(([key, cells]) => ({
    values: pick(cells[0], by),
    name: by.map((column) => labelOf(view, column, cells[0][column])).join(' ') || 'these deaths',
    deaths: cells.flatMap((cell) => {
      const ages = hasAge(table) && agesOf(cell);
      return ages ? { ages, count: Number(cell.count ?? 1) } : [];
    }),
    lacks: asked.filter((column) => !known.get(column)!.has(key)),
    oftenLacks: asked.filter((column) => Number(known.get(column)!.get(key)) < (1 - NEGLIGIBLE) * countOf(cells)),
  }));
}
