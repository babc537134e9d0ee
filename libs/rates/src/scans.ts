import type { Frame, Row, Value } from '@vitalstream/columns';
import { type Catalogue, type Ref, refOf } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { cellsIn, planOf, type Query, type Selection, type TableView, TooManyGroups } from '@vitalstream/query';
import { grouped } from '@vitalstream/values';
import type { Task } from '@vitalstream/workers';

/** A question that has been checked against its table. */
export interface Asked<Options> {
  view: TableView;
  query: Query;
  options: Options;
  /** Those of the other tables that it may use which exist. */
  others: readonly TableView[];
  /** Runs a task on a worker thread, unless the question has been given up. */
  run<Input, Output>(task: Task<Input, Output, Catalogue>, input: Input): Promise<Output>;
}

/** A selection's counts, still as columns, which reach a worker thread far faster than rows would. */
export interface Scan {
  table: Ref;
  selection: Selection;
  frame: Frame;
}

/** A group of an answer has a cell for each of its ages or periods. */
export const MAX_CELLS = 1_000_000;

export async function scanOf(view: TableView, selection: Selection, weight = view.table.roles?.count): Promise<Scan> {
  try {
    const frame = await view.scan({ ...planOf(view.table, selection, weight), maxGroups: MAX_CELLS });
    return { table: refOf(view.table), selection, frame };
  } catch (error) {
    if (!(error instanceof TooManyGroups)) throw error;
    throw new Invalid(
      `Parameter by: this needs more than ${grouped(MAX_CELLS)} cells of ${view.table.name} by ${selection.by.join(', ')}. ` +
        'Use fewer columns, or add a filter.',
    );
  }
}

/** The scan's groups, each with `count` and `hidden`. */
export const rowsOf = ({ table, selection, frame }: Scan, catalogue: Catalogue): Row[] =>
  cellsIn(catalogue.table(table).table, selection, frame).rows;

export const keyOf = (row: Row, columns: readonly string[]): string =>
  JSON.stringify(columns.map((name) => row[name] ?? null));

export const pick = (row: Row, columns: readonly string[]): Row =>
  Object.fromEntries(columns.map((name) => [name, row[name] ?? null]));

/** The rows that share their first values, and the branches for their next one. */
interface Branch<Item> {
  next?: Map<Value, Branch<Item>>;
  rows?: Item[];
}

/** Rows by their `keyOf`. Writing a key is slow, so a tree of maps finds a row's group, and each key is written once. */
export function indexBy<Item extends Row>(rows: readonly Item[], columns: readonly string[]): Map<string, Item[]> {
  const index = new Map<string, Item[]>();
  const root: Branch<Item> = {};
  for (const row of rows) {
    let branch = root;
    for (const name of columns) {
      const value = row[name] ?? null;
      const next = (branch.next ??= new Map<Value, Branch<Item>>());
      branch = next.get(value) ?? next.set(value, {}).get(value)!;
    }
    if (!branch.rows) index.set(keyOf(row, columns), (branch.rows = []));
    branch.rows.push(row);
  }
  return index;
}

/** Adds counts up. Null is a count that the source withholds, and so is the sum of only such. */
export const totalOf = (counts: readonly Value[]): number | null =>
  counts.length > 0 && counts.every((count) => count === null)
    ? null
    : counts.reduce((sum: number, count) => sum + Number(count), 0);

/** The sum of the rows' counts, in which a withheld one is 0. */
export const countOf = (rows: readonly Row[]) => rows.reduce((sum, { count }) => sum + Number(count), 0);

/** Whether a row stands for any death. A hidden one does. */
export const hasDeaths = ({ count, hidden }: Row) => Number(count) > 0 || Number(hidden) > 0;
