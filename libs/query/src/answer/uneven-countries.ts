import { compareValues } from '@vitalstream/columns';
import { someOf } from '@vitalstream/values';
import { hasRole } from '../fields';
import type { Selection } from '../query';
import type { TableView } from '../view';
import { cellsOf } from './cells';

/** Where countries are added up, a year that one of them lacks looks like a fall. */
export async function unevenCountriesCautions(view: TableView, selection: Selection): Promise<string[]> {
  const { table, tables } = view;
  const country = table.roles?.country;
  // Excess deaths keep only the periods that all countries have.
  if (!country || selection.by.includes(country) || selection.needsWholeYears === false) return [];
  const filters = selection.filters.filter(({ column }) => column === country || column === 'year');
  const named = filters.flatMap(({ column, values, exclude }) => (column === country && !exclude ? values : []));
  if (named.length < 2 || !hasRole(table, 'year')) return [];
  const { rows } = await cellsOf(view, { filters, by: [country, 'year'] });
  const years = [...new Set(rows.map(({ year }) => year))].sort(compareValues);
  const gaps = [...new Set(named)].flatMap((place) => {
    const held = new Set(rows.filter((row) => row[country] === place).map(({ year }) => year));
    const lacking = years.filter((year) => !held.has(year));
    const name = (place !== null && table.columns[country].label?.(place, tables)) || place;
    return lacking.length > 0 ? `${name} (${someOf(lacking)})` : [];
  });
  if (gaps.length === 0) return [];
  return [
    `Some of the countries that are added up lack years, whose sums are too low: ${someOf(gaps)}. Add by=${country}.`,
  ];
}
