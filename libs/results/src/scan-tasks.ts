import {
  arraysOf,
  buffersOf,
  coded,
  decodeFrame,
  encodeFrame,
  type FlatColumn,
  flatten,
  free,
  type Loan,
  readLoan,
  sortFrame,
  type Value,
  vectorIn,
} from '@vitalstream/columns';
import type { Catalogue, Ref } from '@vitalstream/declarations';
import { columnsOfVector, combine, mergeScans, type Plan, scanFrame } from '@vitalstream/query';
import { bytesOfPart, frameOf, framesOf } from '@vitalstream/summaries';
import type { Task } from '@vitalstream/workers';
import type { PartTask } from './table-tasks';

/** Decodes a segment's vectors for the cache. It frees the part's bytes. */
export const decodeVectors: PartTask<readonly string[], FlatColumn[]> = {
  name: 'decode-vectors',
  run({ table, part, job: names }, catalogue) {
    const frame = frameOf(catalogue.table(table).table, part);
    const flat = names.map((name) => {
      const columns = columnsOfVector(name);
      return flatten(columns.length > 1 ? { ...frame, columns: { [name]: combine(frame, columns) } } : frame, name);
    });
    free([...bytesOfPart(part), ...arraysOf(frame)], buffersOf(flat));
    return flat;
  },
  moves: buffersOf,
};

/** At least the values that a segment has in a column. Its dictionaries tell, so no row is looked at. */
export const possibleValues: PartTask<string, Value[]> = {
  name: 'possible-values',
  run({ table, part, job: column }, catalogue) {
    const frames = [...framesOf(catalogue.table(table).table, part)];
    return [...new Set(frames.flatMap((frame) => coded(vectorIn(frame, column)).values))];
  },
};

export const scanLoan: Task<{ table: Ref; loan: Loan; plan: Plan }, Uint8Array, Catalogue> = {
  name: 'scan-loan',
  run({ table: ref, loan, plan }, catalogue) {
    const { table } = catalogue.table(ref);
    const scans = readLoan(loan, (frames) => frames.map((frame) => scanFrame(table, frame, plan)));
    return encodeFrame(mergeScans(scans, plan));
  },
  moves: (bytes) => [bytes],
};

export const mergeEncodedScans: Task<{ scans: Uint8Array[]; plan: Plan; sorted: boolean }, Uint8Array> = {
  name: 'merge-scans',
  run({ scans, plan, sorted }) {
    const merged = mergeScans(scans.map(decodeFrame), plan);
    return encodeFrame(sorted ? sortFrame(merged) : merged);
  },
  moves: (bytes) => [bytes],
};
