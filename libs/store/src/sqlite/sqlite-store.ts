import { Unavailable } from '@vitalstream/errors';
import type { Database } from 'better-sqlite3';
import { type Entry, type Registers, type Store, STORE_FORMAT, type StoreTable } from '../store';
import { explain, openDatabase, type OpenDatabase } from './database';
import { WriteAheadLog } from './write-ahead-log';

/** The statements of one table. */
function statements<V>(database: Database, table: string) {
  const one = `FROM ${table} WHERE partition = ? AND key = ?`;
  const all = `FROM ${table} WHERE partition = ?`;
  return {
    get: database.prepare<[string, string], V>(`SELECT value ${one}`).pluck(),
    list: database.prepare<[string], Entry<V>>(`SELECT key, value ${all} ORDER BY key`),
    put: database.prepare<[string, string, V]>(`INSERT OR REPLACE INTO ${table} VALUES (?, ?, ?)`),
    remove: database.prepare<[string, string]>(`DELETE ${one}`),
    removeAll: database.prepare<[string]>(`DELETE ${all}`),
  };
}

/** The store of the embedded mode: `store.sqlite` in a folder that has one writer, or `:memory:`. */
export class SqliteStore implements Store {
  readonly registers: Registers;
  readonly documents: StoreTable<string>;
  readonly results: StoreTable<string>;
  readonly blobs: StoreTable<Uint8Array>;

  private readonly opened: OpenDatabase;
  private readonly database: Database;
  private readonly log?: WriteAheadLog;
  private lastWriteFailed = false;

  constructor(
    private readonly folder: string,
    { readOnly = false } = {},
  ) {
    this.opened = openDatabase(folder, readOnly);
    this.database = this.opened.database;
    if (!this.database.memory) this.log = new WriteAheadLog(this.database.name);
    this.registers = this.openRegisters();
    this.documents = this.openTable('documents');
    this.results = this.openTable('results');
    this.blobs = this.openTable('blobs');
  }

  async check(): Promise<void> {
    if (this.lastWriteFailed) this.write(() => this.touch());
    else this.attempt(() => this.database.pragma('user_version'));
  }

  async close(): Promise<void> {
    await this.log?.close();
    this.opened.close();
  }

  private openTable<V extends { length: number }>(table: string): StoreTable<V> {
    const { get, list, put, remove, removeAll } = statements<V>(this.database, table);
    return {
      get: async (partition, key) => this.attempt(() => get.get(partition, key)),
      list: async (partition) => this.attempt(() => list.all(partition)),
      put: (entries) =>
        this.inTurn(() => {
          this.write(() => entries.forEach((e) => put.run(e.partition, e.key, e.value)));
          this.log?.grew(entries.reduce((bytes, { value }) => bytes + value.length, 0));
        }),
      remove: (partition, key) =>
        this.inTurn(() => {
          this.write(() => (key === undefined ? removeAll.run(partition) : remove.run(partition, key)));
        }),
    };
  }

  private openRegisters(): Registers {
    const { get, list, put, remove } = statements<string>(this.database, 'registers');
    // Every request reads a register, and the folder's one writer knows when they change.
    const known = new Map<string, string>();
    const read = (partition: string, key: string) => {
      const address = `${partition}\n${key}`;
      const value = known.get(address) ?? get.get(partition, key);
      if (value !== undefined && !this.database.readonly) known.set(address, value);
      return value;
    };
    return {
      get: async (partition, key) => this.attempt(() => read(partition, key)),
      list: async (partition) => this.attempt(() => list.all(partition)),
      swap: (partition, key, expected, next) =>
        this.durably(() => {
          known.clear();
          if (get.get(partition, key) !== expected) return false;
          if (next !== undefined) put.run(partition, key, next);
          else if (expected !== undefined) remove.run(partition, key);
          else this.touch();
          return true;
        }),
    };
  }

  /** Writes a page without changing anything. A transaction that writes none never reaches the disk. */
  private touch(): void {
    this.database.pragma(`user_version = ${STORE_FORMAT}`);
  }

  private async inTurn<T>(work: () => T): Promise<T> {
    while (this.log?.checkpointing) await this.log.checkpointing;
    return work();
  }

  /** Syncs the log, and with it every earlier write. */
  private async durably<T>(work: () => T): Promise<T> {
    await this.log?.flush().catch((error: unknown) => Promise.reject(explain(error, this.folder)));
    return this.inTurn(() => {
      this.attempt(() => this.database.pragma('synchronous = FULL'));
      try {
        return this.write(work);
      } finally {
        this.database.pragma('synchronous = NORMAL');
      }
    });
  }

  private write<T>(work: () => T): T {
    this.lastWriteFailed = true;
    const result = this.attempt(() => this.database.transaction(work)());
    this.lastWriteFailed = false;
    return result;
  }

  private attempt<T>(work: () => T): T {
    if (!this.database.open) throw new Unavailable('The store is closed.');
    try {
      return work();
    } catch (error) {
      throw explain(error, this.folder);
    }
  }
}
