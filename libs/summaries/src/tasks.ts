import { checkDistinct, conflictsIn, type Finding } from '@vitalstream/cleaning';
import { concat, decodeFrame, distinct, encodeFrame, encodeFrames, toRows, type Value } from '@vitalstream/columns';
import type { Catalogue, Ref } from '@vitalstream/declarations';
import type { Task } from '@vitalstream/workers';
import { addEncoded, addSummaries, summariseRows } from './count';
import { firstOfEachKey, groupByKey } from './deduplicate';
import { digest } from './digest';
import { type LoadShard, shardChange } from './shard-change';
import { framesOf, type TablePart } from './table-part';

export const addUp: Task<Uint8Array[], Uint8Array> = {
  name: 'add-up',
  run: (summaries) => addEncoded(summaries),
  moves: (bytes) => [bytes],
};

export const countPart: Task<{ table: Ref; part: TablePart }, Uint8Array, Catalogue> = {
  name: 'count-part',
  run({ table: ref, part }, catalogue) {
    const { dataset, table } = catalogue.table(ref);
    return encodeFrames(addSummaries([...framesOf(table, part)].map((frame) => summariseRows(dataset, table, frame))));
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

/** Joins what each chunk of a load gave to one shard into a segment without repeated keys. */
export const compact: Task<{ table: Ref; pieces: Uint8Array[] }, Compacted, Catalogue> = {
  name: 'compact',
  run({ table: ref, pieces }, catalogue) {
    const { table } = catalogue.table(ref);
    const all = concat(pieces.map(decodeFrame));
    const groups = groupByKey(table, all);
    const conflicts = conflictsIn(table, all, groups);
    const frame = firstOfEachKey(table, all, groups);
    checkDistinct(table, frame);
    const periods = table.period ? distinct(frame, table.period).filter((value) => value !== null) : [];
    return { segment: encodeFrame(frame), warnings: table.review?.(toRows(frame)) ?? [], conflicts, periods };
  },
  moves: ({ segment }) => [segment],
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
  digest,
  addUp,
  countPart,
  compact,
  changeShard,
];
