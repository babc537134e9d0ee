import { createRequire } from 'node:module';
import type * as Sqlite from '@photostructure/sqlite';

const require = createRequire(import.meta.url);

/** Node's own SQLite where every release of that Node has it whole, and else a prebuilt package with the same API. */
export const DRIVER = parseInt(process.versions.node) >= 26 ? 'node:sqlite' : require.resolve('@photostructure/sqlite');

/** Loaded on first use: a command that only talks to a server needs none. */
const driver = () => require(DRIVER) as typeof Sqlite;

export type Database = Sqlite.DatabaseSyncInstance;

export function connect(file: string, options: Sqlite.DatabaseSyncOptions = {}): Database {
  return new (driver().DatabaseSync)(file, { timeout: 5000, ...options });
}

export function readPragma(database: Database, name: string): number {
  return Object.values<number>(database.prepare(`PRAGMA ${name}`).get())[0];
}

export function inTransaction<T>(database: Database, work: () => T): T {
  database.exec('BEGIN');
  try {
    const result = work();
    database.exec('COMMIT');
    return result;
  } finally {
    // After some faults, such as a full disk, SQLite has rolled back by itself.
    if (database.isTransaction) database.exec('ROLLBACK');
  }
}

/** From https://sqlite.org/rescode.html */
const RESULT_CODES: Record<number, string> = {
  3: 'SQLITE_PERM',
  5: 'SQLITE_BUSY',
  7: 'SQLITE_NOMEM',
  8: 'SQLITE_READONLY',
  10: 'SQLITE_IOERR',
  11: 'SQLITE_CORRUPT',
  13: 'SQLITE_FULL',
  14: 'SQLITE_CANTOPEN',
  15: 'SQLITE_PROTOCOL',
  26: 'SQLITE_NOTADB',
};

/** The name of an error's primary result code, which is the low byte of the extended one. */
export function resultCodeOf(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'errcode' in error
    ? RESULT_CODES[Number(error.errcode) & 0xff]
    : undefined;
}
