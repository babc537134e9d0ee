import { setTimeout as sleep } from 'node:timers/promises';
import {
  lowerPriority,
  makeBatch,
  type Shortage,
  type Trained,
  type TrainingJob,
  trainModel,
} from '@vitalstream/models';
import type { TablePart } from '@vitalstream/summaries';
import { Threads } from '@vitalstream/workers';

const BRAKE_POLL_MS = 100;

/** Holds a training still, on the main thread and on its own. */
export class Brake {
  readonly shared = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

  set(isOn: boolean): void {
    Atomics.store(this.shared, 0, Number(isOn));
    if (!isOn) Atomics.notify(this.shared, 0);
  }

  async released(signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    while (Atomics.load(this.shared, 0) === 1) await sleep(BRAKE_POLL_MS, undefined, { signal });
  }
}

export interface ThreadJob extends Pick<TrainingJob, 'model' | 'seed' | 'snapshot'> {
  parts: (() => Promise<TablePart>)[];
  niceness: number;
  brake: Brake;
  signal: AbortSignal;
}

/** Trains on a thread of its own, which ends with the training and so hands all its memory back. */
export async function trainOnThread(entry: string, job: ThreadJob): Promise<Trained | Shortage> {
  const { model, seed, snapshot, parts, niceness, brake, signal } = job;
  signal.throwIfAborted();
  const thread = new Threads(entry, { threads: 1 });
  const stop = () => void thread.close();
  signal.addEventListener('abort', stop);
  try {
    await thread.run(lowerPriority, niceness);
    const batches: Uint8Array[] = [];
    for (const read of parts) {
      const part = await read();
      await brake.released(signal);
      batches.push(await thread.run(makeBatch, { model, part }));
    }
    return await thread.run(trainModel, { model, seed, snapshot, batches, brake: brake.shared }, batches);
  } finally {
    signal.removeEventListener('abort', stop);
    await thread.close();
  }
}
