import type { Value } from '@vitalstream/columns';
import type { FileRecord } from '@vitalstream/contract';
import { counted, grouped } from '@vitalstream/values';
import Table from 'cli-table3';
import { fitTable, wrap } from './fit-table';

/** A file's text could otherwise move the cursor or recolour the terminal. */
export const printable = (text: string) => text.replace(/\p{Cc}/gu, ' ');

export function shown(value: Value | undefined, { isYear = false } = {}): string {
  if (typeof value !== 'number' || isYear) return printable(String(value ?? ''));
  return grouped(Number.isInteger(value) ? value : Math.abs(value) < 1 ? value.toPrecision(3) : value.toFixed(2));
}

/** Laying a table out takes quadratic time, so a long one is printed in pages. */
const PAGE_ROWS = 500;

/** Output that goes to a file or a program is as wide as it needs, unless COLUMNS says otherwise. */
const availableWidth = () => (process.stdout.isTTY ? process.stdout.columns : Number(process.env.COLUMNS)) || Infinity;

const widest = (texts: string[]) => texts.reduce((most, text) => Math.max(most, text.length), 1);

/** Fits the terminal. Where that takes several panels, each repeats the first `keys` columns. */
export function printTable(
  head: string[],
  rows: string[][],
  isNumeric: (column: number) => boolean = () => false,
  keys = 1,
): void {
  const columns = head.map((heading, at) => {
    const [headWidth, cellWidth] = [widest(heading.split('\n')), widest(rows.map((row) => row[at]))];
    const width = Math.max(headWidth, cellWidth);
    return { width, unbreakable: isNumeric(at) ? width : headWidth };
  });
  for (const panel of fitTable(columns, keys, availableWidth())) {
    for (let start = 0; start === 0 || start < rows.length; start += PAGE_ROWS) {
      const table = new Table({
        head: panel.map(({ at }) => head[at]),
        colAligns: panel.map(({ at }) => (isNumeric(at) ? 'right' : 'left')),
        style: { head: [], border: [], compact: true },
      });
      table.push(
        ...rows.slice(start, start + PAGE_ROWS).map((row) => panel.map(({ at, width }) => wrap(row[at], width))),
      );
      console.log(table.toString());
    }
  }
}

export const printJson = (value: unknown) => console.log(JSON.stringify(value, null, 2));

/** A server under `--min-cell` may withhold a count. */
const countedRows = (count: number | null) => (count === null ? 'A suppressed number of rows' : counted(count, 'row'));

/** What the user should know about a file beyond its counts. */
export function remarksOn({ error, warnings, skips = [], duplicateOf, serving, status }: FileRecord): string[] {
  const remarks = [
    error,
    duplicateOf && `It has the same content as ${duplicateOf}, and counts once.`,
    serving && status === 'refused' && 'The earlier version stays in the results.',
    ...(status === 'refused' ? [] : skips.map(({ reason, count }) => `${countedRows(count)} skipped: ${reason}.`)),
    ...warnings,
  ];
  return remarks.flatMap((remark) => (remark ? [printable(remark)] : []));
}

/** A file's outcome in a line, with its remarks beneath. */
export function summaryOf(record: FileRecord): string {
  const { name, status, table, rows } = record;
  const counts = `${counted(rows.accepted, 'row')} accepted, ${shown(rows.rejected)} rejected, ${shown(rows.skipped)} skipped`;
  const details = status === 'refused' ? '' : `${table ? ` (${table})` : ''}, ${counts}`;
  return [`${printable(name)}: ${status}${details}`, ...remarksOn(record)].join('\n  ');
}
