import { setPriority } from 'node:os';
import { decodeFrames } from '@vitalstream/columns';
import type { Catalogue } from '@vitalstream/declarations';
import { type Manifest, Publication } from '@vitalstream/results';
import { framesOf, type TablePart } from '@vitalstream/summaries';
import type { Task } from '@vitalstream/workers';
import { batchOf, examplesFrom } from './encoding/batches';
import { type Shortage, train, type Trained } from './train';

export interface TrainingJob {
  model: string;
  seed: number;
  batches: Uint8Array[];
  snapshot: { manifest: Manifest; frames?: Uint8Array };
  /** In shared memory. While its one element is 1, training stands still. */
  brake: Int32Array;
}

export const lowerPriority: Task<number, void> = {
  name: 'model-priority',
  run(niceness) {
    // Only on Linux does a priority belong to a thread. Elsewhere it would slow the API's process down as a whole.
    if (process.platform !== 'linux') return;
    try {
      setPriority(niceness);
    } catch {
      // The process was started with a lower priority still, which a thread may not raise.
    }
  },
};

export const makeBatch: Task<{ model: string; part: TablePart }, Uint8Array, Catalogue> = {
  name: 'model-batch',
  run({ model: name, part }, catalogue) {
    const model = catalogue.model(name);
    return batchOf(model, framesOf(model.table, part));
  },
  moves: (batch) => [batch],
};

export const trainModel: Task<TrainingJob, Trained | Shortage, Catalogue> = {
  name: 'model-train',
  run({ model: name, seed, batches, snapshot: { manifest, frames }, brake }, catalogue) {
    const model = catalogue.model(name);
    const tables = new Publication(model.dataset, manifest, frames ? decodeFrames(frames) : {});
    const pause = () => void Atomics.wait(brake, 0, 1);
    return train(model, examplesFrom(model, batches, tables), { tables, seed, pause });
  },
};

/** What a trainer's own thread runs. */
export const MODEL_TASKS: readonly Task<never, unknown, Catalogue>[] = [lowerPriority, makeBatch, trainModel];
