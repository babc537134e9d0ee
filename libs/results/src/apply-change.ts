import { decodeFrame, decodeFrames, encodeFrames, trim } from '@vitalstream/columns';
import type { Catalogue } from '@vitalstream/declarations';
import { addSummaries, latestOfEachKey } from '@vitalstream/summaries';
import type { Task } from '@vitalstream/workers';
import { tableFrameName } from './publication';

export interface SnapshotChange {
  previous?: Uint8Array;
  added: Uint8Array[];
  subtracted: Uint8Array[];
  /** For each small table whose loads changed: their segments, oldest first. */
  tables: Record<string, Uint8Array[]>;
}

export const applyChange: Task<SnapshotChange, Uint8Array, Catalogue> = {
  name: 'apply-change',
  run({ previous, added, subtracted, tables }, catalogue) {
    const frames = previous ? decodeFrames(previous) : {};
    const [plus, minus] = [added.map(decodeFrames), subtracted.map(decodeFrames)];
    const changed = new Set([...plus, ...minus].flatMap((summaries) => Object.keys(summaries)));
    const before = Object.fromEntries(Object.entries(frames).filter(([id]) => changed.has(id)));
    Object.assign(frames, addSummaries([before, ...plus], minus));
    for (const [name, segments] of Object.entries(tables)) {
      frames[tableFrameName(name)] = trim(latestOfEachKey(catalogue.table(name).table, segments.map(decodeFrame)));
    }
    return encodeFrames(frames);
  },
  moves: (bytes) => [bytes],
};
