import { crc32 } from 'node:zlib';
import type { Entry } from '../store';
import type { Database } from './driver';
import { corruption } from './faults';

/** How a table's values cross to SQLite and back. Text crosses as bytes, as the driver cuts a string at its first NUL. */
export interface ValueType<V> {
  parameter: string;
  toBytes(value: V): Uint8Array;
  fromBytes(bytes: Uint8Array): V;
}

const view = (bytes: Uint8Array) => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const BYTES: ValueType<Uint8Array> = { parameter: '?', toBytes: (value) => value, fromBytes: view };
export const TEXT: ValueType<string> = {
  parameter: 'CAST(? AS TEXT)',
  toBytes: (value) => Buffer.from(value),
  fromBytes: (bytes) => view(bytes).toString(),
};

/** SQLite does not notice damage inside a value, which would become a wrong number. Format 1 kept no checksums. */
function checked({ value, checksum }: { value: Uint8Array | null; checksum: number | null }): Uint8Array {
  if (!value || (checksum !== null && crc32(value) !== checksum)) throw corruption('a value is not what was written');
  return value;
}

/** The statements of one table of (partition, key, value). */
export function openTable<V>(database: Database, table: string, type: ValueType<V>, format: number) {
  const all = `FROM ${table} WHERE partition = ${TEXT.parameter}`;
  const one = `${all} AND key = ${TEXT.parameter}`;
  const value = `CAST(value AS BLOB) AS value, ${format > 1 ? 'checksum' : 'NULL'} AS checksum`;
  const get = database.prepare(`SELECT ${value} ${one}`);
  const list = database.prepare(`SELECT CAST(key AS BLOB) AS name, ${value} ${all} ORDER BY key`);
  const remove = database.prepare(`DELETE ${one}`);
  const removeAll = database.prepare(`DELETE ${all}`);
  // A store that is only read may be of a format that this does not fit.
  let put: typeof get | undefined;
  const { toBytes } = TEXT;
  return {
    get(partition: string, key: string): V | undefined {
      const row = get.get(toBytes(partition), toBytes(key));
      return row && type.fromBytes(checked(row));
    },
    list: (partition: string): Entry<V>[] =>
      list
        .all(toBytes(partition))
        .map((row) => ({ key: TEXT.fromBytes(row.name), value: type.fromBytes(checked(row)) })),
    put(partition: string, key: string, value: V): void {
      const bytes = type.toBytes(value);
      put ??= database.prepare(
        `INSERT OR REPLACE INTO ${table} VALUES (${TEXT.parameter}, ${TEXT.parameter}, ${type.parameter}, ?)`,
      );
      put.run(toBytes(partition), toBytes(key), bytes, crc32(bytes));
    },
    /** Returns whether there was anything to remove. */
    remove(partition: string, key?: string): boolean {
      const outcome =
        key === undefined ? removeAll.run(toBytes(partition)) : remove.run(toBytes(partition), toBytes(key));
      return outcome.changes > 0;
    },
  };
}
