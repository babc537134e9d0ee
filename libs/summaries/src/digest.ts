import { decodeFrame, encodeFrame, encodeFrames, select } from '@vitalstream/columns';
import type { Catalogue, Ref } from '@vitalstream/declarations';
import type { Task } from '@vitalstream/workers';
import { summariseRows } from './count';
import { splitIntoShards } from './shards';

export type Digest = { names: string[] } & (
  { shards: Uint8Array[] } | { columns: Uint8Array[]; summaries: Uint8Array }
);

/** A clean batch as it is stored: by shard for a keyed table, and otherwise by column, with its summaries. */
export const digest: Task<{ table: Ref; batch: Uint8Array }, Digest, Catalogue> = {
  name: 'digest',
  run({ table: ref, batch }, catalogue) {
    const { dataset, table } = catalogue.table(ref);
    const frame = decodeFrame(batch);
    const names = Object.keys(frame.columns);
    if (table.key) return { names, shards: splitIntoShards(dataset, frame).map(encodeFrame) };
    return {
      names,
      columns: names.map((column) => encodeFrame(select(frame, [column]))),
      summaries: encodeFrames(summariseRows(dataset, table, frame)),
    };
  },
  moves: (digested) => ('shards' in digested ? digested.shards : [...digested.columns, digested.summaries]),
};
