import type { Table } from '@vitalstream/declarations';
import { cellsOf, type Filter, type Selection, storedValues, type TableView } from '@vitalstream/query';
import { type Interval, mergeIntervals } from '@vitalstream/values';
import { agesOf, isAllAges } from '../ages';
import { ageSourcesOf, hasAge, isExport, yearColumnsOf } from '../roles';
import { keyOf, type Scan, scanOf } from '../scans';
import { filtersOn, notNull, type Year } from '../years';
import { doubtsOfExport, narrowingColumns, peopleColumnsOf } from './choose';
import { repeatedRowsCautions, whyCountedTwice } from './counted-twice';

/** What one table of people holds for a question. */
export interface PeopleCounts {
  name: string;
  /** The years that it serves, by their keys. */
  years: string[];
  /** The ages that it has any people of. */
  ages: Interval[];
  /** By the question's columns, the year and the age. */
  people: Scan;
  /** In an export: the column that repeats a cell's people, and the columns that make a cell. */
  repeated?: { column: string; cell: string[] };
  /**
   * All the people and all their deaths, whatever their age or cause, unless the table is its own denominator. They are
   * by the question's columns, the year, and the `pooled` columns, which both tables have and the question adds up.
   */
  wholes?: { pooled: string[]; people: Scan; deaths: Scan; areOfEveryone: boolean };
  cautions: string[];
}

/** An export holds only what was asked of its source, so its people are only those of the values that it has. */
async function filtersOfExport(deaths: TableView, columns: readonly string[]): Promise<Filter[]> {
  if (!isExport(deaths.table)) return [];
  const filters: Filter[] = [];
  for (const column of columns.filter((name) => Object.hasOwn(deaths.table.columns, name))) {
    const values = await storedValues(deaths, column);
    if (values) filters.push({ column, parameter: `stored ${column}`, values, ranges: [] });
  }
  return filters;
}

/** The columns whose values two tables must share. Ages, and what a role was read from, may be written in other ways. */
function comparable(table: Table, columns: readonly string[]): string[] {
  const others = ['age', ...ageSourcesOf(table), ...(table.roles?.asWritten ?? [])];
  return columns.filter((name) => !others.includes(name));
}

/** Counts the people of those of the years that the table has. Undefined if it has none. */
async function countPeople(
  deaths: TableView,
  selection: Selection,
  view: TableView,
  years: readonly Year[],
): Promise<PeopleCounts | string | undefined> {
  const { table } = view;
  const yearColumns = yearColumnsOf(deaths.table);
  const narrowing = narrowingColumns(deaths.table, selection).filter((name) => name !== 'age');
  const groups = [...new Set([...selection.by.filter((name) => narrowing.includes(name)), ...yearColumns])];
  const age = hasAge(table) ? ['age'] : [];
  const isOwn = table.name === deaths.table.name;
  const ofDeaths = comparable(deaths.table, peopleColumnsOf(deaths.table));
  const shared = isOwn ? [] : comparable(table, peopleColumnsOf(table)).filter((name) => ofDeaths.includes(name));
  const pooled = shared.filter((name) => !groups.includes(name));
  const narrowed = filtersOn(selection, narrowing);
  const filters = [...narrowed, ...(await filtersOfExport(deaths, pooled))];

  const repeated = table.roles?.people;
  const country = table.roles?.country && !groups.includes(table.roles.country) ? [table.roles.country] : [];
  const known = repeated ? [notNull(repeated)] : [];
  const byYear = [...yearColumns, ...country, ...age];
  const held = (
    await cellsOf(view, { filters: [...filtersOn(selection, yearColumns), ...known], by: byYear })
  ).rows.filter((row) => repeated || Number(row.count) > 0);
  if (new Set(held.map((row) => keyOf(row, country))).size > 1)
    return `${table.name} holds several countries, and ${deaths.table.name} does not say which is its own.`;
  const heldYears = new Set(held.map((row) => keyOf(row, yearColumns)));
  const served = years.map(({ values }) => keyOf(values, yearColumns)).filter((key) => heldYears.has(key));
  if (served.length === 0) return undefined;

  const twice = await whyCountedTwice(view, filters);
  if (twice) return twice;

  const stored = peopleColumnsOf(table).filter((name) => name === 'age' || Object.hasOwn(table.columns, name));
  const cell = [...new Set([...groups, ...stored])];
  const count = (by: string[]) =>
    scanOf(view, { filters, by: repeated ? [...new Set([...cell, ...by, repeated])] : by });
  const byValues = [...groups, ...pooled];
  const ages = mergeIntervals(held.map(agesOf).filter((interval) => interval !== null));
  const areOfEveryone =
    (ages.length === 0 || isAllAges(ages)) &&
    !isExport(deaths.table) &&
    !deaths.table.roles?.overlapping?.length &&
    comparable(deaths.table, narrowing).length === narrowing.length;
  return {
    name: table.name,
    years: served,
    ages,
    people: await count([...groups, ...age]),
    repeated: repeated ? { column: repeated, cell: age.length > 0 ? [...cell, 'age_to'] : cell } : undefined,
    wholes: isOwn
      ? undefined
      : {
          pooled,
          people: await count(byValues),
          deaths: await scanOf(deaths, { filters: narrowed, by: byValues }),
          areOfEveryone,
        },
    cautions: isOwn ? [] : [...doubtsOfExport(deaths.table, table), ...(await repeatedRowsCautions(view))],
  };
}

/** Each year takes its people from the first of the tables that has that year. A string says why there are none. */
export async function gatherPeople(
  deaths: TableView,
  selection: Selection,
  views: readonly TableView[],
  years: readonly Year[],
): Promise<PeopleCounts[] | string> {
  const gathered: PeopleCounts[] = [];
  let waiting = years;
  for (const view of views) {
    if (waiting.length === 0) break;
    const counts = await countPeople(deaths, selection, view, waiting);
    if (typeof counts === 'string') return counts;
    if (!counts) continue;
    gathered.push(counts);
    waiting = waiting.filter(({ values }) => !counts.years.includes(keyOf(values, yearColumnsOf(deaths.table))));
  }
  return gathered;
}
