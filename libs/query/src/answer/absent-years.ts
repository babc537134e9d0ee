import type { Row } from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import { someOf } from '@vitalstream/values';
import { fieldOf } from '../fields';
import { judgeOf, keeps } from '../judge';
import type { Filter, Range } from '../query';

/** The years that the filters ask for by name. An open range or an exclusion asks only for whatever there is. */
export function namedYears(filters: readonly Filter[]): [first: number, last: number][] {
  return filters
    .filter(({ column, exclude }) => column === 'year' && !exclude)
    .flatMap(({ values, ranges }) => [...values.map((year): Range => [year, year]), ...ranges])
    .flatMap(([first, last]) => (typeof first === 'number' && typeof last === 'number' ? [[first, last]] : []));
}

/** The stretches from `first` to `last` that hold none of the `loaded` years, which are in order. */
function gapsIn(first: number, last: number, loaded: readonly number[]): string[] {
  const edges = [first - 1, ...loaded.filter((year) => year >= first && year <= last), last + 1];
  return edges.slice(1).flatMap((edge, at) => {
    const [from, to] = [edges[at] + 1, edge - 1];
    if (from > to) return [];
    return from === to ? `${from}` : `${from} to ${to}`;
  });
}

/**
 * Warns of years that are asked for and not loaded, as a count for 2020..2021 would else pass for that of both.
 * `coverage` counts the whole table by its year and, if it has one, its country.
 */
export function absentYearCautions(table: Table, coverage: readonly Row[], filters: readonly Filter[]): string[] {
  let selected = coverage;
  for (const filter of filters.filter(({ column }) => column === table.roles?.country)) {
    const judge = judgeOf(fieldOf(table, filter.column), filter);
    selected = selected.filter((row) => keeps(filter, judge(row[filter.column])));
  }
  const years = new Set(selected.flatMap(({ year }) => (typeof year === 'number' ? year : [])));
  const loaded = [...years].sort((a, b) => a - b);
  const gaps = [...new Set(namedYears(filters).flatMap(([first, last]) => gapsIn(first, last, loaded)))];
  if (coverage.length === 0 || gaps.length === 0) return [];
  const where = selected.length < coverage.length ? ' for the selected countries' : '';
  return [`The loaded files have no rows of ${someOf(gaps)}${where}, so the answer leaves that time out.`];
}
