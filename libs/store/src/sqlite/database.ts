import { existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { codeOf, Invalid, messageOf, Unavailable } from '@vitalstream/errors';
import { refuseNewerFormat } from '../format';
import { STORE_FORMAT } from '../store';
import { connect, type Database, inTransaction, readPragma, resultCodeOf } from './driver';

export const IN_MEMORY = ':memory:';
export const STORE_FILE = 'store.sqlite';

const PAGE_BYTES = 16 << 10;
/** `WriteAheadLog` makes the usual checkpoints, well before this. */
const MAX_LOG_BYTES = 64 << 20;
const LOCK_WAIT_MS = 500;

// With a rowid, large values stay out of the index that lookups and listings walk.
const table = (name: string, type: string) =>
  `CREATE TABLE ${name} (partition TEXT NOT NULL, key TEXT NOT NULL, value ${type} NOT NULL, UNIQUE (partition, key)) STRICT;`;

/** Entry n takes a store from format n to format n + 1. */
const MIGRATIONS = [
  table('registers', 'TEXT') + table('documents', 'TEXT') + table('results', 'TEXT') + table('blobs', 'BLOB'),
  // Format 2 has the same tables. `migrateLedger` moves what is in them.
  '',
];

export interface OpenDatabase {
  database: Database;
  close(): void;
}

/** Names the data folder in an error of the disk. Any other error is a bug, and stays as it is. */
export function explain(error: unknown, folder: string): unknown {
  const code = resultCodeOf(error) ?? codeOf(error) ?? '';
  const cause = { cause: error };
  if (/^(SQLITE_(FULL|IOERR|BUSY|NOMEM|PROTOCOL)|ENOSPC|EDQUOT|EIO)/.test(code)) {
    return new Unavailable(`The store in ${folder} is out of service: ${messageOf(error)}.`, cause);
  }
  if (/^(SQLITE_(NOTADB|CORRUPT|CANTOPEN|READONLY|PERM)|EACCES|EPERM|EROFS|ENOTDIR|EEXIST)/.test(code)) {
    return new Invalid(`The data folder ${folder} cannot be used: ${messageOf(error)}.`, cause);
  }
  return error;
}

/** Takes a lock of the operating system, which ends with the process, however that ends. */
function lock(guard: Database, folder: string): void {
  try {
    guard.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
  } catch (error) {
    if (resultCodeOf(error) !== 'SQLITE_BUSY') throw error;
    throw new Invalid(
      `Another Vitalstream is writing to the data folder ${folder}. Stop it, reach it with --url, or choose another --data.`,
    );
  }
}

function formatOf(database: Database, folder: string): number {
  const format = readPragma(database, 'user_version');
  refuseNewerFormat(format, `The data folder ${folder}`);
  return format;
}

function prepareToWrite(database: Database, folder: string): void {
  const format = formatOf(database, folder);
  database.exec(`
    PRAGMA page_size = ${PAGE_BYTES};
    PRAGMA journal_mode = WAL;
    PRAGMA synchronous = NORMAL;
    PRAGMA wal_autocheckpoint = ${MAX_LOG_BYTES / PAGE_BYTES};
    PRAGMA journal_size_limit = ${MAX_LOG_BYTES};
  `);
  if (format === STORE_FORMAT) return;
  inTransaction(database, () => {
    for (const migration of MIGRATIONS.slice(format)) database.exec(migration);
    database.exec(`PRAGMA user_version = ${STORE_FORMAT}`);
  });
}

export function openDatabase(folder: string, readOnly: boolean): OpenDatabase {
  const file = folder === IN_MEMORY ? folder : path.join(folder, STORE_FILE);
  const opened: Database[] = [];
  const open = (...args: Parameters<typeof connect>) => {
    opened.unshift(connect(...args));
    return opened[0];
  };
  const close = () => opened.splice(0).forEach((database) => database.close());

  try {
    if (readOnly) {
      const format = existsSync(file) ? formatOf(open(file, { readOnly: true }), folder) : 0;
      if (format === 0) throw new Invalid(`The folder ${folder} holds no store. Load a file first, or check --data.`);
    } else {
      if (folder !== IN_MEMORY) {
        mkdirSync(folder, { recursive: true });
        lock(open(path.join(folder, 'store.lock'), { timeout: LOCK_WAIT_MS }), folder);
      }
      prepareToWrite(open(file), folder);
    }
    return { database: opened[0], close };
  } catch (error) {
    close();
    throw explain(error, folder);
  }
}
