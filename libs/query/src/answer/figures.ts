import { type Row, toRows } from '@vitalstream/columns';
import type { Column, Remarks, Table } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { count, decimal, percent } from '@vitalstream/kinds';
import { counted } from '@vitalstream/values';
import { fieldOf, hasRole } from '../fields';
import type { Query, Selection } from '../query';
import { storedValues, type TableView } from '../view';
import { absentYearCautions, namedYears } from './absent-years';
import { type Cells, cellsOf, groupColumnsOf } from './cells';
import { measureColumn } from './column-measures';
import { filterCautions, needsStoredValues, nounOf, unjudgedRemarks } from './filter-cautions';
import { coverageColumnsOf, type PartialYears, partialYearsOf } from './partial-years';
import { addedTotals, totalsCaution } from './totals';
import { unevenCountriesCautions } from './uneven-countries';

/** An answer before it is shown: suppression, sorting, labels and `limit` are applied afterwards. */
export interface Figures extends Remarks {
  /** In order. Rows are in the natural order of these columns, from the left. */
  columns: Record<string, Column>;
  /** In any order. Fields that are no column are dropped. */
  rows: Row[];
  /** The columns that say nothing of a row's count, and so stay when it is suppressed. */
  unsuppressed: readonly string[];
  leftOut: Record<string, number | null>;
  partialYears: number[];
  summary?: Record<string, unknown>;
}

const HIDDEN = count('Hidden rows', {
  description: 'Rows whose count the source withholds. They are not in the count.',
});

/** The rows of a table of people stay rows, as its numbers have a column of their own. */
const weightOf = ({ roles }: Table) => (roles?.counts === 'deaths' && roles.count) || null;

export function countColumn(table: Table): Column {
  const [title, weight] = [nounOf(table) === 'death' ? 'Deaths' : 'Rows', weightOf(table)];
  return weight && table.columns[weight].type === 'number' ? decimal(title) : count(title);
}

/** The whole table, counted by some columns. A summary spares the first question a scan of every year. */
async function wholeCount(view: TableView, by: readonly string[]): Promise<Row[]> {
  const weight = weightOf(view.table);
  const isAsStored = !weight && !by.some((name) => fieldOf(view.table, name).isDerived);
  const counted = isAsStored ? view.counted?.(by) : undefined;
  return counted ? toRows(counted, 'count') : (await cellsOf(view, { filters: [], by }, weight)).rows;
}

async function partialYearsIn(
  view: TableView,
  { filters, by, needsWholeYears }: Selection,
  rows: readonly Row[],
): Promise<PartialYears> {
  const columns = coverageColumnsOf(view.table);
  const isAboutYears = needsWholeYears ?? (by.includes('year') || filters.some(({ column }) => column === 'year'));
  if (columns.length === 0 || !isAboutYears) return { partialYears: [], cautions: [] };
  const coverage = await wholeCount(view, columns);
  const shown = by.includes('year') ? [{ column: 'year', values: rows.map(({ year }) => year), ranges: [] }] : [];
  return partialYearsOf(view.table, view.tables, coverage, [...filters, ...shown]);
}

async function absentYearsIn(view: TableView, { filters, needsWholeYears }: Selection): Promise<string[]> {
  const { table } = view;
  if (needsWholeYears === false || !hasRole(table, 'year') || namedYears(filters).length === 0) return [];
  // Where the table has months or weeks, the count that finds its partial years serves here too.
  const columns = coverageColumnsOf(table);
  const by = columns.length > 0 ? columns : [...(table.roles?.country ? [table.roles.country] : []), 'year'];
  return absentYearCautions(table, await wholeCount(view, by), filters);
}

function selectionNotes(
  { roles }: Table,
  { filters, by, ageBands }: Selection,
  { rows }: Cells,
  lists: string[],
): string[] {
  const hasNullBand = ageBands && by.includes('age') && rows.some(({ age }) => age === null);
  return [
    ...(roles?.excluded && filters.some(({ implied }) => implied) ? [roles.excluded.note] : []),
    ...lists.map((name) => `By ${name}, a death counts under each of its codes, so the rows don't add up.`),
    ...(hasNullBand
      ? ["The group without an age holds the unknown ages, and the age groups that straddle a band's edge."]
      : []),
  ];
}

/** What must be said of a selection's cells, whatever is computed from them. */
export async function remarksOn(
  view: TableView,
  query: Selection & Partial<Pick<Query, 'suppress' | 'measures'>>,
  cells: Cells,
): Promise<Required<Remarks> & Pick<Figures, 'leftOut' | 'partialYears'>> {
  const { table } = view;
  const unjudged = unjudgedRemarks(table, cells, query.suppress);
  const partial = await partialYearsIn(view, query, cells.rows);
  const cautions = [...unjudged.cautions, ...partial.cautions, ...(await absentYearsIn(view, query))];
  cautions.push(...(await unevenCountriesCautions(view, query)));
  for (const filter of query.filters) {
    const field = fieldOf(table, filter.column);
    cautions.push(
      ...filterCautions(field, filter, needsStoredValues(field) ? await storedValues(view, field.name) : undefined),
    );
  }
  const lists = query.by.filter((name) => fieldOf(table, name).column.list);
  const hidden = cells.rows.reduce((sum, row) => sum + Number(row.hidden), 0);
  if (hidden > 0) {
    cautions.push(
      `The source suppresses or lacks the count of ${lists.length > 0 ? 'some rows' : counted(hidden, 'row')}. They are hidden, not zero, so a group with any is too low.`,
    );
  }
  const withShares = query.measures?.some(({ name }) => name === 'share');
  cautions.push(...(await addedTotals(view, query, withShares)).map(totalsCaution));
  const notes = selectionNotes(table, query, cells, lists);
  return { notes, cautions, leftOut: unjudged.leftOut, partialYears: partial.partialYears };
}

/** Adds a column to an answer, unless one of its groups' columns has that name. */
export function addColumn({ columns }: Pick<Figures, 'columns'>, name: string, column: Column): void {
  if (Object.hasOwn(columns, name)) {
    throw new Invalid(`Parameters by and measures both make a column called ${name}. Leave one of them out.`);
  }
  columns[name] = column;
}

/** Why shares would mislead or give a count away, if they would. */
function whyNoShares({ roles }: Table, { by, suppress }: Query): string | undefined {
  if (suppress) return 'Shares are withheld, as they would give the suppressed counts away.';
  const overlapping = roles?.overlapping?.find((name) => by.includes(name));
  return overlapping && `Shares are withheld, as the values of ${overlapping} overlap and have no total.`;
}

/** A query's counts, shares and measures of columns. It passes over the measures that need a population. */
export async function figuresOf(view: TableView, query: Query): Promise<Figures> {
  const { table } = view;
  const weight = weightOf(table);
  const cells = await cellsOf(view, query, weight);
  const rows = cells.rows.length === 0 && query.by.length === 0 ? [{ count: 0, hidden: 0 } as Row] : cells.rows;
  const columns = groupColumnsOf(table, query);
  const unsuppressed = [...Object.keys(columns), 'hidden'];
  const remarks = await remarksOn(view, query, cells);
  const cautions = [...remarks.cautions];
  columns.count = countColumn(table);
  if (weight && (await cellsOf(view, { filters: [], by: [] }, weight)).rows[0]?.hidden) columns.hidden = HIDDEN;
  for (const measure of query.measures) {
    if (measure.name === 'share') {
      const whyNot = whyNoShares(table, query);
      addColumn({ columns }, 'share', percent('Share'));
      if (whyNot) cautions.push(whyNot);
      for (const row of rows) row.share = whyNot || row.count === null ? null : (100 * Number(row.count)) / cells.total;
    } else if (measure.of !== undefined) {
      const measured = await measureColumn(view, query, measure);
      addColumn({ columns }, measured.name, measured.column);
      cautions.push(...measured.cautions);
      for (const row of rows) row[measured.name] = measured.valueFor(row);
    }
  }
  return { ...remarks, cautions, columns, rows, unsuppressed };
}
