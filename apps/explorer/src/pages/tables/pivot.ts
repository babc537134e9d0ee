import type { ColumnInfo } from '@vitalstream/contract';
import { labelOf, type Row, type Value } from '../../text/format';
import { sortRows } from '../../text/sort';

export type Shown = 'count' | 'total' | 'row' | 'column';

export interface Pivot {
  columns: ColumnInfo[];
  rows: Row[];
  totals: Row;
}

const TOTAL = 'cell.total';

/**
 * Lays counts out with the values of `across` as columns, and adds totals. The rows must be uncut, or the totals
 * would be too small.
 */
export function pivot(
  counts: readonly Row[],
  down: readonly ColumnInfo[],
  across: ColumnInfo | undefined,
  shown: Shown,
): Pivot {
  const headings = new Map<Value, ColumnInfo>();
  const measure = (name: string, title: string): ColumnInfo =>
    shown === 'count' ? { name, title, type: 'integer' } : { name, title, type: 'number', unit: '%' };
  for (const row of across ? sortRows(counts, across) : []) {
    if (across && !headings.has(row[across.name]))
      headings.set(row[across.name], measure(`cell.${headings.size}`, labelOf(row, across)));
  }
  const cells = [...headings.values(), measure(TOTAL, across ? 'Total' : 'Count')];
  const zeros = Object.fromEntries(cells.map(({ name }) => [name, 0]));

  const lines = new Map<string, Row>();
  const totals: Row = { ...Object.fromEntries(down.map(({ name }, index) => [name, index ? '' : 'Total'])), ...zeros };
  for (const row of counts) {
    const key = JSON.stringify(down.map(({ name }) => row[name]));
    const line = lines.get(key) ?? { ...row, ...zeros };
    lines.set(key, line);
    const cell = across && headings.get(row[across.name]);
    for (const name of cell ? [cell.name, TOTAL] : [TOTAL]) {
      for (const target of [line, totals]) target[name] = Number(target[name]) + Number(row['count']);
    }
  }

  const express = (line: Row): Row => {
    if (shown === 'count') return line;
    const whole = (name: string) => Number(shown === 'row' ? line[TOTAL] : totals[shown === 'column' ? name : TOTAL]);
    return {
      ...line,
      ...Object.fromEntries(cells.map(({ name }) => [name, (100 * Number(line[name])) / whole(name)])),
    };
  };
  return { columns: [...down, ...cells], rows: [...lines.values()].map(express), totals: express(totals) };
}
