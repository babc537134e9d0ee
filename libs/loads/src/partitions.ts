import { crc32 } from 'node:zlib';
import { upTo } from '@vitalstream/workers';

/** Spreads keys over `count` partitions, so that none grows too long, in rows or in Cassandra's tombstones. */
export function spreadOver(name: string, count: number): { all: string[]; of(key: string): string } {
  const all = upTo(count).map((at) => `${name}/${at}`);
  // Stored data depends on the count and on the hash: changing either needs a migration.
  return { all, of: (key) => all[crc32(key) % count] };
}
