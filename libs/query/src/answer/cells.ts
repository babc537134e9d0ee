import { type Frame, groupsOf, type Row, type Value, valueAt } from '@vitalstream/columns';
import type { Column, Table } from '@vitalstream/declarations';
import { ageIntervalOf, ageLabel, integer, text } from '@vitalstream/kinds';
import { fieldOf, storedColumn } from '../fields';
import type { Selection } from '../query';
import { MAX_GROUPS, TooManyGroups } from '../scan/merge';
import type { Key, Plan } from '../scan/plan';
import type { TableView } from '../view';
import { applyVerdicts, type Unjudged, verdictKeys } from './verdicts';

/** A selection's groups, counted. */
export interface Cells extends Unjudged {
  /**
   * In no order: the columns of `groupColumnsOf`, `count`, and `hidden`, the number of rows without a count. `count` is
   * null where all are hidden.
   */
  rows: Row[];
  /** The count of all that are selected. By a list, the rows add up to more. */
  total: number;
}

/** Rows that filters cannot judge, and hidden ones, are groups of a scan but not of its answer. */
const SCANNED_PER_GROUP = 2;

const isInterval = (table: Table, { ageBands, singleAges }: Selection, name: string) =>
  fieldOf(table, name).isAge && (ageBands !== undefined || !singleAges);

/** A user's column may have the name of one that every answer has. */
const shownName = (name: string) => (['count', 'hidden', 'suppressed'].includes(name) ? `by_${name}` : name);

/** The columns that tell a selection's groups apart. An interval of age takes three. */
export function groupColumnsOf(table: Table, selection: Selection): Record<string, Column> {
  const entries = selection.by.flatMap((name): [string, Column][] => {
    const { column } = fieldOf(table, name);
    if (!isInterval(table, selection, name)) return [[shownName(name), column]];
    return [
      ['age', integer('Age', { unit: 'years', description: 'The first year of age.' })],
      ['age_to', integer('To age', { unit: 'years', description: 'The last year of age; null if there is none.' })],
      ['age_label', text('Ages')],
    ];
  });
  return Object.fromEntries(entries);
}

export function ageCells(age: Value): Row {
  const interval = age === null ? null : ageIntervalOf(age);
  if (!interval) return { age: null, age_to: null, age_label: null };
  return { age: interval[0], age_to: interval[1] === Infinity ? null : interval[1], age_label: ageLabel(interval) };
}

/** Reads a group's columns from a row of a scan of `planOf`. */
export function groupReader(table: Table, selection: Selection, frame: Frame): (row: number) => Row {
  const parts = selection.by.map((name) => ({
    name: shownName(name),
    vector: frame.columns[`by ${name}`],
    isAge: isInterval(table, selection, name),
  }));
  const ages = new Map<Value, Row>();
  const cellsOfAge = (age: Value) => ages.get(age) ?? ages.set(age, ageCells(age)).get(age);
  return (row) => {
    const group: Row = {};
    for (const { name, vector, isAge } of parts) {
      if (isAge) Object.assign(group, cellsOfAge(valueAt(vector, row)));
      else group[name] = valueAt(vector, row);
    }
    return group;
  };
}

export const groupKeyNames = ({ by }: Selection) => by.map((name) => `by ${name}`);

/** Counts by the selection's columns, by its filters' verdicts, and by whether a row is hidden. */
export function planOf(table: Table, selection: Selection, weight?: string): Plan {
  const { filters, by, ageBands, singleAges } = selection;
  const keyOf = (name: string): Key => {
    if (!fieldOf(table, name).isAge || !(ageBands || singleAges)) return { field: name };
    return !ageBands && storedColumn(table, name) ? { stored: name } : { ageBands: ageBands ?? null };
  };
  const keys = {
    ...Object.fromEntries(by.map((name) => [`by ${name}`, keyOf(name)])),
    ...verdictKeys(filters),
    ...(weight !== undefined && { hidden: { missing: weight } }),
  };
  return { filters, keys, singleAges, weight, maxGroups: SCANNED_PER_GROUP * MAX_GROUPS };
}

export const isHidden = ({ columns }: Frame, row: number) =>
  'hidden' in columns && valueAt(columns.hidden, row) === true;

/** The groups in a scan of `planOf`. */
export function cellsIn(
  table: Table,
  selection: Selection,
  scanned: Frame,
  maxGroups = Infinity,
): Omit<Cells, 'total'> {
  const { kept, ...unjudged } = applyVerdicts(scanned, selection.filters, (row) => !isHidden(scanned, row));
  const { ids, firsts } = groupsOf(kept, groupKeyNames(selection));
  if (firsts.length > maxGroups) throw new TooManyGroups(maxGroups);
  const groupAt = groupReader(table, selection, kept);
  const rows = Array.from(firsts, (first): Row => Object.assign(groupAt(first), { count: null, hidden: 0 }));
  for (let at = 0; at < kept.length; at++) {
    const [row, measure] = [rows[ids[at]], isHidden(kept, at) ? 'hidden' : 'count'];
    row[measure] = Number(row[measure]) + (kept.weights?.[at] ?? 1);
  }
  return { ...unjudged, rows };
}

/** Counts a selection by any number of columns. A row counts as its `weight`; with null, as one. */
export async function cellsOf(
  view: TableView,
  selection: Selection,
  weight: string | null = view.table.roles?.count ?? null,
): Promise<Cells> {
  const { table } = view;
  const scanned = await view.scan(planOf(table, selection, weight ?? undefined)).catch((error: unknown) => {
    throw error instanceof TooManyGroups ? new TooManyGroups(MAX_GROUPS) : error;
  });
  const { rows, ...unjudged } = cellsIn(table, selection, scanned, MAX_GROUPS);
  // By a list, a row counts under each of its items, so the whole takes a count of its own.
  if (selection.by.some((name) => fieldOf(table, name).column.list)) {
    return { ...(await cellsOf(view, { ...selection, by: [] }, weight)), rows };
  }
  return { ...unjudged, rows, total: rows.reduce((total, { count }) => total + Number(count), 0) };
}
