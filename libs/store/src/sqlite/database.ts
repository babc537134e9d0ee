import { accessSync, constants, existsSync, mkdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Invalid, Unavailable } from '@vitalstream/errors';
import { refuseNewerFormat } from '../format';
import { STORE_FORMAT } from '../store';
import { connect, type Database, inTransaction, readPragma, resultCodeOf } from './driver';
import { explain } from './faults';

const IN_MEMORY = ':memory:';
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
  // `migrateLedger` moves what is in the tables. Format 1 erased nothing, so `Eraser` starts with work to do.
  `${['registers', 'documents', 'results', 'blobs'].map((name) => `ALTER TABLE ${name} ADD checksum INTEGER;`).join('')}
   CREATE TABLE removals (since INTEGER NOT NULL) STRICT;
   INSERT INTO removals SELECT unixepoch() * 1000 WHERE EXISTS (SELECT * FROM registers);`,
];

export interface OpenDatabase {
  database: Database;
  format: number;
  /** Throws if what was just read may be of two moments. */
  checkRead?(): void;
  close(): void;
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

function openToRead(file: string, folder: string, open: typeof connect): Omit<OpenDatabase, 'close'> {
  const reader = (name: string) => {
    const database = open(name, { readOnly: true });
    return { database, format: formatOf(database, folder) };
  };
  try {
    return reader(file);
  } catch (error) {
    const hasLog = statSync(`${file}-wal`, { throwIfNoEntry: false })?.size;
    if (hasLog || !/CANTOPEN|READONLY/.test(resultCodeOf(error) ?? '')) throw error;
  }
  // Even a reader makes files for the log, which a read-only folder does not allow. Without a log, the file holds all
  // there is, and can be read without locks. Another user might still start to write to it meanwhile.
  const { mtimeMs } = statSync(file);
  const checkRead = () => {
    if (statSync(file).mtimeMs !== mtimeMs) throw new Unavailable(`The store in ${folder} has changed. Try again.`);
  };
  return { ...reader(`${pathToFileURL(file)}?immutable=1`), checkRead };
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
      const reader = existsSync(file) ? openToRead(file, folder, open) : undefined;
      if (reader?.format) return { ...reader, close };
      throw new Invalid(`The folder ${folder} holds no store. Load a file first, or check --data.`);
    }
    if (folder !== IN_MEMORY) {
      mkdirSync(folder, { recursive: true });
      // SQLite would open a file that it may not write, and fail only later.
      accessSync(existsSync(file) ? file : folder, constants.W_OK);
      lock(open(path.join(folder, 'store.lock'), { timeout: LOCK_WAIT_MS }), folder);
      // SQLite rewrites a store through a temporary copy, which belongs on the same, perhaps encrypted, disk.
      process.env.SQLITE_TMPDIR ??= folder;
    }
    prepareToWrite(open(file), folder);
    return { database: opened[0], format: STORE_FORMAT, close };
  } catch (error) {
    close();
    throw explain(error, folder);
  }
}
