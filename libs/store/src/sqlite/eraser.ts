import { messageOf } from '@vitalstream/errors';
import { log } from '@vitalstream/telemetry';
import { type Database, readPragma } from './driver';
import type { WriteAheadLog } from './write-ahead-log';

const LEAST_DELAY_MS = 1000;
/** A second's delay for each 5 MB that must be rewritten keeps rewriting to a few per cent of the time. */
const BYTES_PER_MS_OF_DELAY = 5000;
const RETRY_MS = 30_000;

/**
 * Erases what was removed from the file and its log, and gives the space back, by rewriting the file a while after a
 * removal. SQLite's `secure_delete` would not do: it misses the copies that rows leave behind as they move between pages.
 * The table `removals` holds the time of the first removal that is not erased yet, so that a restart forgets nothing.
 */
export class Eraser {
  private timer?: NodeJS.Timeout;
  private isClosed = false;

  constructor(
    private readonly database: Database,
    private readonly wal: WriteAheadLog,
  ) {
    this.lookIn(0);
  }

  /** Call it in the transaction that removes something. */
  noteRemoval(): void {
    this.database.exec(`INSERT INTO removals SELECT ${Date.now()} WHERE NOT EXISTS (SELECT * FROM removals)`);
    if (!this.timer) this.lookIn(LEAST_DELAY_MS);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.timer);
  }

  private lookIn(milliseconds: number): void {
    if (this.isClosed) return;
    const retry = (error: unknown) => {
      log.warn({ reason: messageOf(error) }, 'erasing removed data from the store must wait');
      this.lookIn(RETRY_MS);
    };
    this.timer = setTimeout(() => this.eraseIfDue().catch(retry), milliseconds).unref();
  }

  private async eraseIfDue(): Promise<void> {
    const removal = this.database.prepare('SELECT since FROM removals').get();
    if (!removal) return void (this.timer = undefined);
    const pragma = (name: string) => readPragma(this.database, name);
    const bytes = (pragma('page_count') - pragma('freelist_count')) * pragma('page_size');
    if (Date.now() >= removal.since + LEAST_DELAY_MS + bytes / BYTES_PER_MS_OF_DELAY) await this.erase();
    this.lookIn(LEAST_DELAY_MS);
  }

  private erase(): Promise<void> {
    return this.wal.betweenWrites(async (thread) => {
      const emptyLog = async () => {
        const isBusy = await thread.run('PRAGMA wal_checkpoint(TRUNCATE)');
        if (isBusy) throw new Error('another process is reading the store');
      };
      // The first finds a long reader before the work is done in vain.
      await emptyLog();
      await thread.run('VACUUM');
      await emptyLog();
      await thread.run('DELETE FROM removals');
    });
  }
}
