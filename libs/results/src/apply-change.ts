import { decodeFrame, decodeFrames, encodeFrames, trim } from '@vitalstream/columns';
import { type Catalogue, findTable, type Ref } from '@vitalstream/declarations';
import { addSummaries, latestOfEachKey } from '@vitalstream/summaries';
import type { Task } from '@vitalstream/workers';
import { tableFrameName } from './publication';

export interface SnapshotChange {
  dataset: Ref;
  previous?: Uint8Array;
  added: Uint8Array[];
  subtracted: Uint8Array[];
  /** For each small table whose loads changed: the segments of all, or of those that it `appends`, oldest first. */
  tables: { name: string; appends: boolean; segments: Uint8Array[] }[];
}

export const applyChange: Task<SnapshotChange, Uint8Array, Catalogue> = {
  name: 'apply-change',
  run({ dataset, previous, added, subtracted, tables }, catalogue) {
    const frames = previous ? decodeFrames(previous) : {};
    const [plus, minus] = [added.map(decodeFrames), subtracted.map(decodeFrames)];
    const changed = new Set([...plus, ...minus].flatMap((summaries) => Object.keys(summaries)));
    const before = Object.fromEntries(Object.entries(frames).filter(([id]) => changed.has(id)));
    Object.assign(frames, addSummaries([before, ...plus], minus));
    for (const { name, appends, segments } of tables) {
      const held = appends ? (frames[tableFrameName(name)] ?? []) : [];
      const { table } = findTable([catalogue.dataset(dataset)], name);
      frames[tableFrameName(name)] = trim(latestOfEachKey(table, [held, segments.map(decodeFrame)].flat()));
    }
    return encodeFrames(frames);
  },
  moves: (bytes) => [bytes],
};
