import { checkDistinct, conflictsIn, type Finding } from '@vitalstream/cleaning';
import {
  arraysOf,
  concat,
  decodeFrame,
  decodePackedFrame,
  distinct,
  encodeFrame,
  encodeFrames,
  free,
  mapColumns,
  select,
  slice,
  sortValues,
  toRows,
  trim,
  type Value,
} from '@vitalstream/columns';
import type { Catalogue, Ref } from '@vitalstream/declarations';
import type { Task } from '@vitalstream/workers';
import { addEncoded, summariseRows } from './count';
import { firstOfEachKey, groupByKey } from './deduplicate';
import { type LoadShard, shardChange } from './shard-change';
import { splitIntoShards } from './shards';
import { framesOf, type TablePart } from './table-part';

/** A clean batch of a keyed table, as it is stored. */
export const splitByShard: Task<
  { table: Ref; batch: Uint8Array },
  { names: string[]; shards: Uint8Array[] },
  Catalogue
> = {
  name: 'split-by-shard',
  run({ table, batch }, catalogue) {
    const frame = decodePackedFrame(batch);
    const frames = splitIntoShards(catalogue.table(table).dataset, frame);
    const shards = frames.map(encodeFrame);
    free(frames.flatMap(arraysOf), [batch]);
    return { names: Object.keys(frame.columns), shards };
  },
  moves: ({ shards }) => shards,
};

export const addUp: Task<Uint8Array[], Uint8Array> = {
  name: 'add-up',
  run(summaries) {
    const total = addEncoded(summaries);
    free(summaries);
    return total;
  },
  moves: (bytes) => [bytes],
};

/** The summaries of some stored rows. It frees the part's bytes. */
export const countPart: Task<{ table: Ref; part: TablePart }, Uint8Array, Catalogue> = {
  name: 'count-part',
  run({ table: ref, part }, catalogue) {
    const { dataset, table } = catalogue.table(ref);
    const chunks = [...framesOf(table, part)];
    const frame = concat(chunks);
    const summaries = encodeFrames(summariseRows(dataset, table, frame));
    free([frame, ...chunks].flatMap(arraysOf));
    return summaries;
  },
  moves: (bytes) => [bytes],
};

export interface Compacted {
  segment: Uint8Array;
  warnings: string[];
  /** The rows that were left out for an earlier one of their key, though they differ from it. */
  conflicts?: Finding;
  /** The values of the table's period column. */
  periods: Value[];
}

/** Joins what each chunk of a load gave to one shard into a segment without repeated keys. It frees the pieces. */
export const compact: Task<{ table: Ref; pieces: Uint8Array[] }, Compacted, Catalogue> = {
  name: 'compact',
  run({ table: ref, pieces }, catalogue) {
    const { table } = catalogue.table(ref);
    const all = concat(pieces.map(decodePackedFrame));
    const groups = groupByKey(table, all);
    const conflicts = conflictsIn(table, all, groups);
    const frame = firstOfEachKey(table, all, groups);
    checkDistinct(table, frame);
    const periods = table.period ? distinct(frame, table.period).filter((value) => value !== null) : [];
    const compacted = {
      segment: encodeFrame(frame),
      warnings: table.review?.(toRows(frame)) ?? [],
      conflicts,
      periods,
    };
    free([...pieces, ...arraysOf(all), ...arraysOf(frame), groups.ids, groups.firsts]);
    return compacted;
  },
  moves: ({ segment }) => [segment],
};

/** Joins pieces of a column, with one sorted dictionary. A piece without bytes is missing in all its rows. */
export const joinColumn: Task<
  { column: string; pieces: { bytes?: Uint8Array; start?: number; rows?: number }[]; rows?: number },
  Uint8Array
> = {
  name: 'join-column',
  run({ column, pieces, rows: expected }) {
    const frames = pieces.map(({ bytes, start, rows = 0 }) => {
      if (!bytes) return { length: rows, columns: {} };
      // Trimmed, so that no value of a row that is left out stays in the dictionary.
      return start === undefined ? decodeFrame(bytes) : trim(slice(decodeFrame(bytes), start, start + rows));
    });
    const joined = select(concat(frames), [column]);
    if (joined.length !== (expected ?? joined.length))
      throw new Error(`${column} has ${joined.length} rows, not ${expected}.`);
    return encodeFrame({ ...joined, columns: mapColumns(joined, sortValues) });
  },
  moves: (bytes) => [bytes],
};

export type EncodedLoadShard = Omit<LoadShard, 'frame'> & { bytes: Uint8Array };

export const changeShard: Task<{ dataset: Ref; shardBy: string; segments: EncodedLoadShard[] }, Uint8Array, Catalogue> =
  {
    name: 'change-shard',
    run({ dataset, shardBy, segments }, catalogue) {
      const decoded = segments.map(({ bytes, ...segment }) => ({ ...segment, frame: decodeFrame(bytes) }));
      return encodeFrames(shardChange(catalogue.dataset(dataset), shardBy, decoded));
    },
    moves: (bytes) => [bytes],
  };

export const SUMMARY_TASKS: readonly Task<never, unknown, Catalogue>[] = [
  splitByShard,
  joinColumn,
  addUp,
  countPart,
  compact,
  changeShard,
];
