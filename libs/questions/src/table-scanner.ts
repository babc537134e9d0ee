import type { Frame } from '@vitalstream/columns';
import { refOf } from '@vitalstream/declarations';
import { type LoadStore, segmentsOf } from '@vitalstream/loads';
import { type Plan, scanError } from '@vitalstream/query';
import type { Asked } from '@vitalstream/rates';
import type { PartTask, PublishedTable } from '@vitalstream/results';
import { bytesOfPart, type TablePart } from '@vitalstream/summaries';
import { mapLimited, type Workers } from '@vitalstream/workers';
import { CachedScans } from './cached-scans';

/** A table to read. The signal stops the work, when nobody waits for it any more. */
export interface Reading extends PublishedTable {
  signal: AbortSignal;
}

/** Runs tasks on a table's stored segments, on the worker threads. */
export class TableScanner {
  private readonly scans: CachedScans;

  constructor(
    private readonly loads: LoadStore,
    private readonly workers: Workers,
    { cacheMegabytes }: { cacheMegabytes: number },
  ) {
    this.scans = new CachedScans(workers, cacheMegabytes * 1e6);
  }

  scan(reading: Reading, plan: Plan): Promise<Frame> {
    const segments = segmentsOf(this.loads, reading.publication, reading.table);
    return this.scans.scan(reading, segments, plan).catch((error: unknown) => Promise.reject(scanError(plan, error)));
  }

  /** Hands each segment's result to `take`, in the segments' order, so that fractions always add up alike. */
  async each<Job, Output>(
    reading: Reading,
    columns: readonly string[],
    task: PartTask<Job, Output>,
    job: Job,
    take: (output: Output) => void,
  ): Promise<void> {
    let taken: Promise<unknown> = Promise.resolve();
    await mapLimited(
      segmentsOf(this.loads, reading.publication, reading.table),
      this.workers.threads + 1,
      (segment) => {
        const output = segment.read(columns).then((part) => this.run(reading, task, part, job));
        return (taken = Promise.all([output, taken]).then(([result]) => take(result)));
      },
    );
  }

  /** Runs a task on all columns of one chunk or shard after another, as fast as the caller takes the results. */
  async *stream<Job>(reading: Reading, task: PartTask<Job, Uint8Array>, job: Job): AsyncGenerator<Uint8Array> {
    for (const segment of segmentsOf(this.loads, reading.publication, reading.table)) {
      const whole = await segment.read(Object.keys(reading.table.columns));
      for (const part of 'chunks' in whole ? whole.chunks.map((chunk) => ({ ...whole, chunks: [chunk] })) : [whole]) {
        yield await this.run(reading, task, part, job);
      }
    }
  }

  /** Runs a question's own tasks, until it is given up. */
  runner(signal: AbortSignal): Asked<unknown>['run'] {
    return (task, input) => {
      signal.throwIfAborted();
      return this.workers.run(task, input);
    };
  }

  private run<Job, Output>(
    { table, signal }: Reading,
    task: PartTask<Job, Output>,
    part: TablePart,
    job: Job,
  ): Promise<Output> {
    signal.throwIfAborted();
    return this.workers.run(task, { table: refOf(table), part, job }, bytesOfPart(part));
  }
}
