import { once } from 'node:events';
import { open } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { DRIVER } from './driver';

const CHECKPOINT_BYTES = 16 << 20;
const FLUSH_BYTES = 1 << 20;

const CHECKPOINTER = `
  const { parentPort, workerData: { driver, file } } = require('node:worker_threads');
  parentPort.on('message', () => {
    const database = new (require(driver).DatabaseSync)(file, { timeout: 5000 });
    try {
      database.exec('PRAGMA synchronous = NORMAL; PRAGMA wal_checkpoint(PASSIVE)');
    } finally {
      database.close();
    }
    parentPort.postMessage('done');
  });`;

/**
 * Waits for the disk on other threads, so that the one that answers requests does not. Where a checkpoint fails,
 * SQLite later makes one by itself.
 */
export class WriteAheadLog {
  /** Writes wait for this, since the log starts afresh only after a checkpoint that saw all of it. */
  checkpointing?: Promise<void>;
  private thread?: Worker;
  private unflushed = 0;
  private uncheckpointed = 0;

  constructor(private readonly file: string) {}

  grew(bytes: number): void {
    this.unflushed += bytes;
    this.uncheckpointed += bytes;
    if (this.uncheckpointed < CHECKPOINT_BYTES) return;
    this.unflushed = this.uncheckpointed = 0;
    this.checkpointing = this.checkpoint().finally(() => (this.checkpointing = undefined));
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
    await this.checkpointing;
    void this.thread?.terminate();
  }

  private async checkpoint(): Promise<void> {
    const thread = (this.thread ??= new Worker(CHECKPOINTER, {
      eval: true,
      workerData: { driver: DRIVER, file: this.file },
    }));
    thread.ref();
    thread.postMessage('checkpoint');
    await once(thread, 'message').catch(() => (this.thread = undefined));
    thread.unref();
  }
}
