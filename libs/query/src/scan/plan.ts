import type { Value } from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import { fieldOf } from '../fields';
import { judgeOf, NO, YES } from '../judge';
import type { Filter, Selection } from '../query';
import { vectorName } from './combinations';

/** Something to group a table's rows by. */
export type Key =
  /** A column as it is stored. */
  | { stored: string }
  /** A column as questions see it: derived ones too, and the age as its interval. */
  | { field: string }
  /** The age in bands with these first ages. Without them, the single age or null. */
  | { ageBands: readonly number[] | null }
  /** A filter's `Verdict`. */
  | { verdict: Filter }
  /** Whether a stored column is missing. */
  | { missing: string }
  /** A stored value if it is a word like "Total", null if it is missing, and otherwise false. */
  | { totalWord: string };

/** One pass over a table, as plain data for a worker thread. It gives a frame of groups, weighted by their counts. */
export interface Plan extends Pick<Selection, 'singleAges'> {
  /** They drop only the rows that they rule out. A key on the verdict sets apart those that they cannot judge. */
  filters: readonly Filter[];
  /** The columns of the result. */
  keys: Record<string, Key>;
  /** The column that says how many a row stands for. A row in which it is missing counts as one. */
  weight?: string;
  /** A statistic by which each segment may shrink the key `value`, whose values could be as many as the rows. */
  condense?: string;
  maxGroups?: number;
}

export function columnsOfKey(table: Table, key: Key): readonly string[] {
  if ('field' in key) return fieldOf(table, key.field).from;
  if ('ageBands' in key) return fieldOf(table, 'age').from;
  if ('verdict' in key) return fieldOf(table, key.verdict.column).from;
  return Object.values(key);
}

/** The vectors that a plan reads, and at least one, which tells how many rows there are. */
export function vectorsOfPlan(table: Table, { filters, keys, weight }: Plan): string[] {
  const read = [...filters.map((verdict) => ({ verdict })), ...Object.values(keys)];
  const names = [...read.map((key) => vectorName(columnsOfKey(table, key))), ...(weight ? [weight] : [])];
  return names.length > 0 ? [...new Set(names)] : Object.keys(table.columns).slice(0, 1);
}

/** Whether the filters drop every row that has a certain value in a stored column. */
export function rulesOut(table: Table, filters: readonly Filter[], column: string): (value: Value) => boolean {
  const field = fieldOf(table, column);
  const own = field.from.length === 1 && !field.isAge ? filters.filter((filter) => filter.column === column) : [];
  const judges = own.map((filter) => ({ judge: judgeOf(field, filter), dropped: filter.exclude ? YES : NO }));
  return (value) => judges.some(({ judge, dropped }) => judge(field.read(value)) === dropped);
}
