import { Refusal } from '@vitalstream/errors';
import { MAX_RECORD_BYTES } from '@vitalstream/scanner';
import type { ZipEntry } from '../containers/zip';
import { inMebibytes, LIMITS } from '../limits';
import { type Cell, type CellContext, isUncalculated, RichText, textOf } from './cells';
import { parseInSteps } from './xml';

export interface SheetRow {
  number: number;
  /** Sparse: a sheet leaves out its empty cells. */
  cells: string[];
  /** The columns of its formulas that have no result. */
  uncalculated?: Set<number>;
}

/** The place of a cell such as `AB12` in its row. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference[at] >= 'A'; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** The rows of a sheet that are not blank, some at a time. */
export async function* batchesOf(entry: ZipEntry, context: CellContext): AsyncGenerator<SheetRow[]> {
  const rows: SheetRow[] = [];
  const richText = new RichText();
  let row: SheetRow = { number: 0, cells: [] };
  let cell: Cell = {};
  let column = -1;
  let rowLength = 0;
  const steps = parseInSteps(entry, {
    open(name, { r, t, s }) {
      if (name === 'c') {
        column = r ? columnOf(r) : column + 1;
        if (!(column >= 0 && column < LIMITS.columns)) throw new Error('a cell lies outside the sheet');
        cell = { type: t, style: s };
      } else if (name === 'row') {
        row = { number: r && /^\d{1,9}$/.test(r) ? Number(r) : row.number + 1, cells: [] };
        column = -1;
        rowLength = 0;
      } else richText.open(name);
    },
    close(name, text) {
      if (name === 'v') cell.value = text;
      else if (name === 'is') cell.value = richText.take();
      else if (name === 'f') cell.hasFormula = true;
      else if (name === 'c' && isUncalculated(cell, context)) (row.uncalculated ??= new Set()).add(column);
      else if (name === 'c') {
        const value = textOf(cell, context);
        rowLength += value.length;
        if (rowLength > MAX_RECORD_BYTES) {
          throw new Refusal(
            `Row ${row.number} of a sheet is over ${inMebibytes(MAX_RECORD_BYTES)}, which is the limit.`,
            'over-limit',
          );
        }
        if (value.trim() !== '') row.cells[column] = value;
      } else if (name === 'row') {
        if (row.cells.length > 0 || row.uncalculated) rows.push(row);
      } else richText.close(name, text);
    },
  });
  try {
    while (!(await steps.next()).done) yield rows.splice(0);
  } finally {
    await steps.return(undefined);
  }
}
