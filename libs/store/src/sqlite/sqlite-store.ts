import { setTimeout as sleep } from 'node:timers/promises';
import { Unavailable } from '@vitalstream/errors';
import { type Registers, type Store, STORE_FORMAT, StoreDamaged, type StoreTable } from '../store';
import { openDatabase, type OpenDatabase } from './database';
import { type Database, inTransaction, readPragma } from './driver';
import { Eraser } from './eraser';
import { checkPages, explain } from './faults';
import { BYTES, openTable, TEXT, type ValueType } from './table';
import { WriteAheadLog } from './write-ahead-log';

/** The pages of a large store take longer to check. It serves meanwhile, as every read is checked too. */
const PAGE_CHECK_PATIENCE_MS = 2000;

/** The store of the embedded mode: `store.sqlite` in a folder that has one writer, or `:memory:`. */
export class SqliteStore implements Store {
  readonly registers: Registers;
  readonly documents: StoreTable<string>;
  readonly results: StoreTable<string>;
  readonly blobs: StoreTable<Uint8Array>;

  private readonly opened: OpenDatabase;
  private readonly database: Database;
  private readonly log?: WriteAheadLog;
  private readonly eraser?: Eraser;
  private pageCheck?: { ended: Promise<void>; endedOrLate: Promise<void> };
  private damage?: StoreDamaged;
  private lastWriteFailed = false;

  constructor(
    private readonly folder: string,
    { readOnly = false } = {},
  ) {
    this.opened = openDatabase(folder, readOnly);
    this.database = this.opened.database;
    const file = this.database.location();
    if (file && !readOnly) {
      this.log = new WriteAheadLog(file);
      this.eraser = new Eraser(this.database, this.log);
    }
    this.registers = this.openRegisters(readOnly);
    this.documents = this.openStoreTable('documents', TEXT);
    this.results = this.openStoreTable('results', TEXT);
    this.blobs = this.openStoreTable('blobs', BYTES);
  }

  async check(): Promise<void> {
    await (this.pageCheck ??= this.startPageCheck()).endedOrLate;
    if (this.lastWriteFailed) await this.inTurn(() => this.write(() => this.touch()));
    else this.attempt(() => readPragma(this.database, 'user_version'));
  }

  async close(): Promise<void> {
    this.eraser?.close();
    await Promise.all([this.log?.close(), this.pageCheck?.ended]);
    if (this.log) this.emptyLog();
    this.opened.close();
  }

  /** SQLite does this as it closes, but the prebuilt driver closes only once its statements are garbage-collected. */
  private emptyLog(): void {
    try {
      this.attempt(() => this.database.exec('PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)'));
    } catch (error) {
      // The log then stays, and the next start reads it.
      if (!(error instanceof Unavailable)) throw error;
    }
  }

  /** Only a server asks whether the store is ready, so no command pays for this. */
  private startPageCheck() {
    const file = this.database.isOpen && this.database.location();
    const ended = file ? checkPages(file).catch((error: unknown) => void this.noted(error)) : Promise.resolve();
    return { ended, endedOrLate: Promise.race([ended, sleep(PAGE_CHECK_PATIENCE_MS, undefined, { ref: false })]) };
  }

  private openStoreTable<V extends { length: number }>(table: string, type: ValueType<V>): StoreTable<V> {
    const { get, list, put, remove } = openTable(this.database, table, type, this.opened.format);
    return {
      get: async (partition, key) => this.attempt(() => get(partition, key)),
      list: async (partition) => this.attempt(() => list(partition)),
      listAll: async (partitions) => this.attempt(() => partitions.flatMap(list)),
      put: (entries) =>
        this.inTurn(() => {
          this.write(() => entries.forEach((e) => put(e.partition, e.key, e.value)));
          this.log?.grew(entries.reduce((bytes, { value }) => bytes + value.length, 0));
        }),
      remove: (partition, key) =>
        this.inTurn(() => {
          this.write(() => remove(partition, key) && this.eraser?.noteRemoval());
        }),
    };
  }

  private openRegisters(readOnly: boolean): Registers {
    const { get, list, put, remove } = openTable(this.database, 'registers', TEXT, this.opened.format);
    // Every request reads a register, and the folder's one writer knows when they change.
    const known = new Map<string, string>();
    const read = (partition: string, key: string) => {
      const address = `${partition}\n${key}`;
      const value = known.get(address) ?? get(partition, key);
      if (value !== undefined && !readOnly) known.set(address, value);
      return value;
    };
    return {
      get: async (partition, key) => this.attempt(() => read(partition, key)),
      list: async (partition) => this.attempt(() => list(partition)),
      swap: (partition, key, expected, next) =>
        this.durably(() => {
          known.clear();
          if (get(partition, key) !== expected) return false;
          if (next !== undefined) put(partition, key, next);
          else if (remove(partition, key)) this.eraser?.noteRemoval();
          else this.touch();
          return true;
        }),
    };
  }

  /** Writes a page without changing anything. A transaction that writes none never reaches the disk. */
  private touch(): void {
    this.database.exec(`PRAGMA user_version = ${STORE_FORMAT}`);
  }

  private async inTurn<T>(work: () => T): Promise<T> {
    while (this.log?.busy) await this.log.busy;
    return work();
  }

  /** Syncs the log, and with it every earlier write. */
  private async durably<T>(work: () => T): Promise<T> {
    await this.log?.flush().catch((error: unknown) => Promise.reject(explain(error, this.folder)));
    return this.inTurn(() => {
      this.attempt(() => this.database.exec('PRAGMA synchronous = FULL'));
      try {
        return this.write(work);
      } finally {
        this.database.exec('PRAGMA synchronous = NORMAL');
      }
    });
  }

  private write<T>(work: () => T): T {
    this.lastWriteFailed = true;
    const result = this.attempt(() => inTransaction(this.database, work));
    this.lastWriteFailed = false;
    return result;
  }

  private attempt<T>(work: () => T): T {
    if (!this.database.isOpen) throw new Unavailable('The store is closed.');
    if (this.damage) throw this.damage;
    try {
      try {
        return work();
      } finally {
        this.opened.checkRead?.();
      }
    } catch (error) {
      throw this.noted(error);
    }
  }

  /** Once damage is found, nothing is read or written any more. */
  private noted(error: unknown): unknown {
    const explained = explain(error, this.folder);
    if (explained instanceof StoreDamaged) this.damage = explained;
    return explained;
  }
}
