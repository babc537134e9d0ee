import { open } from 'node:fs/promises';
import { SqlThread } from './sql-thread';

const CHECKPOINT_BYTES = 16 << 20;
const FLUSH_BYTES = 1 << 20;

/** Waits for the disk on other threads, so that the one that answers requests does not. */
export class WriteAheadLog {
  /** Writes wait for this, since the log starts afresh only after a checkpoint that saw all of it. */
  busy?: Promise<void>;
  private readonly thread: SqlThread;
  private unflushed = 0;
  private uncheckpointed = 0;

  constructor(private readonly file: string) {
    this.thread = new SqlThread(file);
  }

  grew(bytes: number): void {
    this.unflushed += bytes;
    this.uncheckpointed += bytes;
    if (this.uncheckpointed < CHECKPOINT_BYTES) return;
    this.unflushed = this.uncheckpointed = 0;
    // Where a checkpoint fails, SQLite later makes one by itself.
    this.betweenWrites((thread) => thread.run('PRAGMA wal_checkpoint(PASSIVE)')).catch(() => {});
  }

  /** Holds writes back while `work` runs. */
  async betweenWrites(work: (thread: SqlThread) => Promise<unknown>): Promise<void> {
    while (this.busy) await this.busy;
    const working = work(this.thread).finally(() => (this.busy = undefined));
    this.busy = working.then(
      () => {},
      () => {},
    );
    await working;
  }

  /** Leaves little for the next commit to sync. */
  async flush(): Promise<void> {
    if (this.unflushed < FLUSH_BYTES) return;
    this.unflushed = 0;
    // Closing a file drops the process's locks on it, and SQLite holds none on this one.
    const log = await open(`${this.file}-wal`, 'r+').catch(() => undefined);
    await log?.datasync().finally(() => log.close());
  }

  async close(): Promise<void> {
    while (this.busy) await this.busy;
    await this.thread.end();
  }
}
