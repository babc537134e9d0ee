import { concat, countBy, decodeFrame, encodeFrame, type Frame, sum, type Wanted, where } from '@vitalstream/columns';
import type { Catalogue, Ref } from '@vitalstream/declarations';
import { framesOf, type TablePart } from '@vitalstream/summaries';
import type { Task } from '@vitalstream/workers';
import { csvRows } from './csv';
import { type ColumnProfile, profileColumn, sketchColumn } from './profile';

export interface Selection {
  table: Ref;
  part: TablePart;
  conditions: Record<string, Wanted>;
  columns: readonly string[];
}

function* selected({ table, part, conditions, columns }: Selection, catalogue: Catalogue): Generator<Frame> {
  for (const frame of framesOf(catalogue.table(table).table, part)) yield where(frame, conditions, columns);
}

export const tabulate: Task<Selection, Uint8Array, Catalogue> = {
  name: 'tabulate',
  run: (selection, catalogue) =>
    encodeFrame(sum(Array.from(selected(selection, catalogue), (frame) => countBy(frame, selection.columns)))),
  moves: (bytes) => [bytes],
};

export const filterRows: Task<Selection, Uint8Array, Catalogue> = {
  name: 'filter-rows',
  run: (selection, catalogue) => encodeFrame(concat([...selected(selection, catalogue)])),
  moves: (bytes) => [bytes],
};

export const formatRows: Task<Selection, Uint8Array, Catalogue> = {
  name: 'format-rows',
  run: (selection, catalogue) =>
    new TextEncoder().encode(
      Array.from(selected(selection, catalogue), (frame) => csvRows(frame, selection.columns)).join(''),
    ),
  moves: (bytes) => [bytes],
};

/** For each column, what its profile needs of these rows. */
export const sketch: Task<Selection, { rows: number; sketches: Uint8Array[] }, Catalogue> = {
  name: 'sketch',
  run(selection, catalogue) {
    const frames = [...selected(selection, catalogue)];
    const sketches = selection.columns.map((name) => {
      const parts = frames.map((frame) => sketchColumn(frame, name));
      return encodeFrame(parts.length === 1 ? parts[0] : sum(parts));
    });
    return { rows: frames.reduce((rows, frame) => rows + frame.length, 0), sketches };
  },
  moves: ({ sketches }) => sketches,
};

export const profile: Task<{ column: string; sketches: Uint8Array[] }, ColumnProfile> = {
  name: 'profile',
  run: ({ column, sketches }) => profileColumn(sketches.map(decodeFrame), column),
};
