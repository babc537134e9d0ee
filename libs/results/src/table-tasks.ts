import { concat, encodeFrame, type Frame, slice } from '@vitalstream/columns';
import type { Catalogue, Ref, Table } from '@vitalstream/declarations';
import { filterFrame, type Selection } from '@vitalstream/query';
import { framesOf, type TablePart } from '@vitalstream/summaries';
import type { Task } from '@vitalstream/workers';
import { csvRows } from './csv';
import { mergeSketches, type Sketch, sketchColumn } from './profile';

/** A task on some of a table's stored rows. */
export type PartTask<Job, Output> = Task<{ table: Ref; part: TablePart; job: Job }, Output, Catalogue>;

function partTask<Job, Output>(
  name: string,
  run: (frames: Frame[], job: Job, table: Table) => Output,
): PartTask<Job, Output> {
  return {
    name,
    run({ table: ref, part, job }, catalogue) {
      const { table } = catalogue.table(ref);
      return run([...framesOf(table, part)], job, table);
    },
    moves: (output) => (output instanceof Uint8Array ? [output] : []),
  };
}

export type RowsJob = Pick<Selection, 'filters' | 'singleAges'>;

const keptRows = (frames: Frame[], job: RowsJob, table: Table) =>
  frames.map((frame) => filterFrame(table, frame, job, Object.keys(table.columns)));

export const filterRows = partTask('filter-rows', (frames, job: RowsJob, table) =>
  encodeFrame(concat(keptRows(frames, job, table))),
);

/** The text of a whole segment would take many times its size while it is made. */
const ROWS_PER_TEXT = 16_384;

export const formatRows = partTask('format-rows', (frames, job: RowsJob & { names: string[] }, table): Uint8Array => {
  const texts: Uint8Array[] = [];
  for (const frame of keptRows(frames, job, table)) {
    for (let start = 0; start < frame.length; start += ROWS_PER_TEXT) {
      const rows = slice(frame, start, Math.min(start + ROWS_PER_TEXT, frame.length));
      texts.push(Buffer.from(csvRows(rows, job.names)));
    }
  }
  return Buffer.concat(texts);
});

export const sketchPart = partTask('sketch-part', (frames, columns: readonly string[]): Sketch[] =>
  columns.map((name) => mergeSketches(frames.map((frame) => sketchColumn(frame, name)))),
);
