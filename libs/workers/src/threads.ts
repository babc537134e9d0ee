import { availableParallelism } from 'node:os';
import { Invalid, messageOf, Refusal, type RefusalCode } from '@vitalstream/errors';
import { Piscina } from 'piscina';
import { upTo } from './each';
import { freeSpentArrays } from './spent-arrays';
import type { Task } from './task';
import { type Call, movable, PING, type Reply } from './thread-side';
import type { Workers } from './workers';

const MAX_DEFAULT_THREADS = 4;

export interface ThreadOptions {
  threads?: number;
  /** Starts the threads on first use, and ends them when idle. */
  lazy?: boolean;
}

/** Runs tasks on threads whose entry file exports `taskRunner(...)`. Callers bound how many they run at once. */
export class Threads implements Workers {
  readonly threads: number;
  private readonly pool: Piscina<Call, Reply>;

  constructor(
    readonly entry: string,
    { threads = Math.min(availableParallelism(), MAX_DEFAULT_THREADS), lazy = false }: ThreadOptions = {},
  ) {
    this.threads = threads;
    this.pool = new Piscina({
      filename: entry,
      minThreads: lazy ? 0 : threads,
      maxThreads: threads,
      idleTimeout: 10_000,
      // A second task waits at the thread, which then need not wait for a busy main thread between two.
      concurrentTasksPerWorker: lazy ? 1 : 2,
      recordTiming: false,
      // Left alone, it grows to four times this in each thread of a long load, which is no faster for it.
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
  }

  async run<Input, Output>(
    task: Task<Input, Output, never>,
    input: Input,
    moves: readonly Uint8Array[] = [],
  ): Promise<Output> {
    const reply = await this.pool.run({ task: task.name, input }, { transferList: movable(moves) });
    freeSpentArrays();
    if ('output' in reply) return reply.output as Output;
    const { name, message, stack, code } = reply.error;
    if (name === 'Refusal') throw new Refusal(message, code as RefusalCode);
    if (name === 'Invalid') throw new Invalid(message);
    throw Object.assign(new Error(messageOf(reply.error)), { stack });
  }

  /** Resolves when the threads have loaded their code. Call it before any other task, so that each gets one ping. */
  async started(): Promise<void> {
    await Promise.all(upTo(this.threads).map(() => this.run(PING, undefined)));
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
