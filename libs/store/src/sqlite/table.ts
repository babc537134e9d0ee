import type { Entry } from '../store';
import type { Database } from './driver';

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

/** The statements of one table of (partition, key, value). */
export function openTable<V>(database: Database, table: string, type: ValueType<V>) {
  const all = `FROM ${table} WHERE partition = ${TEXT.parameter}`;
  const one = `${all} AND key = ${TEXT.parameter}`;
  const get = database.prepare(`SELECT CAST(value AS BLOB) AS value ${one}`);
  const list = database.prepare(`SELECT CAST(key AS BLOB) AS name, CAST(value AS BLOB) AS value ${all} ORDER BY key`);
  const put = database.prepare(
    `INSERT OR REPLACE INTO ${table} VALUES (${TEXT.parameter}, ${TEXT.parameter}, ${type.parameter})`,
  );
  const remove = database.prepare(`DELETE ${one}`);
  const removeAll = database.prepare(`DELETE ${all}`);
  const { toBytes } = TEXT;
  return {
    get(partition: string, key: string): V | undefined {
      const row = get.get(toBytes(partition), toBytes(key));
      return row && type.fromBytes(row.value);
    },
    list: (partition: string): Entry<V>[] =>
      list.all(toBytes(partition)).map((row) => ({ key: TEXT.fromBytes(row.name), value: type.fromBytes(row.value) })),
    put(partition: string, key: string, value: V): void {
      put.run(toBytes(partition), toBytes(key), type.toBytes(value));
    },
    remove(partition: string, key?: string): void {
      if (key === undefined) removeAll.run(toBytes(partition));
      else remove.run(toBytes(partition), toBytes(key));
    },
  };
}
