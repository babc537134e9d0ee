import { decodePackedFrame, encodeFrame, encodeFrames, select } from '@vitalstream/columns';
import type { Catalogue, Ref } from '@vitalstream/declarations';
import type { Task } from '@vitalstream/workers';
import { summariseRows } from './count';
import { splitIntoShards } from './shards';

type Split<Output> = Task<{ table: Ref; batch: Uint8Array }, { names: string[] } & Output, Catalogue>;

/** A clean batch of a table without a key, as it is stored. */
export const splitByColumn: Split<{ columns: Uint8Array[]; summaries: Uint8Array }> = {
  name: 'split-by-column',
  run({ table: ref, batch }, catalogue) {
    const { dataset, table } = catalogue.table(ref);
    const frame = decodePackedFrame(batch);
    const names = Object.keys(frame.columns);
    return {
      names,
      columns: names.map((column) => encodeFrame(select(frame, [column]))),
      summaries: encodeFrames(summariseRows(dataset, table, frame)),
    };
  },
  moves: ({ columns, summaries }) => [...columns, summaries],
};

/** A clean batch of a keyed table, as it is stored. */
export const splitByShard: Split<{ shards: Uint8Array[] }> = {
  name: 'split-by-shard',
  run({ table, batch }, catalogue) {
    const frame = decodePackedFrame(batch);
    const shards = splitIntoShards(catalogue.table(table).dataset, frame);
    return { names: Object.keys(frame.columns), shards: shards.map(encodeFrame) };
  },
  moves: ({ shards }) => shards,
};
