// The ways in which a user's table of people can hold somebody twice, and so halve a rate.
import { addedTotals, cellsOf, type Filter, hasRole, type TableView } from '@vitalstream/query';
import { PARTS_OF_A_YEAR, yearColumnsOf } from '../roles';
import { indexBy, MAX_CELLS, scanOf } from '../scans';

/** Why the sum of the rows that the filters keep is not their people. */
export async function whyCountedTwice(view: TableView, filters: readonly Filter[]): Promise<string | undefined> {
  const { table } = view;
  if (table.roles?.counts !== 'people') return undefined;
  const [totals] = await addedTotals(view, { filters, by: [] });
  if (totals) {
    return (
      `${table.name} has "${totals.words[0]}" in ${totals.name}, and would add those rows to their parts. ` +
      "Name them in its schema's totals."
    );
  }
  for (const unit of PARTS_OF_A_YEAR.filter((name) => hasRole(table, name))) {
    const years = yearColumnsOf(table);
    const { rows } = await cellsOf(view, { filters, by: [...years, unit] });
    if ([...indexBy(rows, years).values()].some((periods) => periods.length > 1))
      return `${table.name} counts its people in several ${unit}s of a year. Load one estimate a year, such as July's.`;
  }
  return undefined;
}

/** Such rows are right in a weighted survey, and wrong where a revised file was loaded beside the first. */
export async function repeatedRowsCautions(view: TableView): Promise<string[]> {
  const { name, spec, key, columns, roles } = view.table;
  if (!spec || key || roles?.counts !== 'people') return [];
  const by = Object.keys(columns).filter((column) => column !== roles.count && columns[column].type !== 'number');
  const rows = (await cellsOf(view, { filters: [], by: [] }, null)).total;
  if (rows > MAX_CELLS || (await scanOf(view, { filters: [], by })).frame.length === rows) return [];
  return [
    `Some rows of ${name} differ only in their numbers, and their people are added up. If they are two estimates of ` +
      'the same people, delete the older file, or give the schema a primaryKey.',
  ];
}
