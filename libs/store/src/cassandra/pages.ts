import { createHash } from 'node:crypto';
import type { Entry } from '../store';

/** In bytes, or in UTF-16 units of up to three bytes. Cassandra refuses a request over 16 MB. */
export const PAGE_LENGTH = 1 << 20;

export type Piece = string | Buffer;

/** One row of a table. Most values are a single page, and have an empty digest. */
export interface Page<P extends Piece = Piece> {
  key: string;
  page: number;
  pages: number;
  digest: string;
  value: P;
}

export interface Paging<V, P extends Piece> {
  cut(value: V): P[];
  join(pieces: P[]): V;
}

export const textPaging: Paging<string, string> = {
  cut(text) {
    const pieces: string[] = [];
    let start = 0;
    do {
      const splitsCharacter = (text.codePointAt(start + PAGE_LENGTH - 1) ?? 0) > 0xffff;
      pieces.push(text.slice(start, (start += splitsCharacter ? PAGE_LENGTH - 1 : PAGE_LENGTH)));
    } while (start < text.length);
    return pieces;
  },
  join: (pieces) => pieces.join(''),
};

export const bytePaging: Paging<Uint8Array, Buffer> = {
  // Copies, as a speculative write may be sent after `put` has returned and its caller has reused the memory.
  cut: (bytes) =>
    Array.from({ length: Math.ceil(bytes.length / PAGE_LENGTH) || 1 }, (_, page) =>
      Buffer.from(bytes.subarray(page * PAGE_LENGTH, (page + 1) * PAGE_LENGTH)),
    ),
  join(pieces) {
    const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
    pieces.forEach((piece, page) => bytes.set(piece, page * PAGE_LENGTH));
    return bytes;
  },
};

export function toPages<V, P extends Piece>({ key, value }: Entry<V>, paging: Paging<V, P>): Page<P>[] {
  const pieces = paging.cut(value);
  const digest =
    pieces.length > 1 ? pieces.reduce((hash, piece) => hash.update(piece), createHash('sha256')).digest('hex') : '';
  return pieces.map((piece, page) => ({ key, page, pages: pieces.length, digest, value: piece }));
}

/** Joins rows in their stored order. A value is left out unless all its pages are there, and from the same content. */
export function fromPages<V, P extends Piece>(rows: Page<P>[], paging: Paging<V, P>): Entry<V>[] {
  return rows.flatMap(({ key, page, pages, digest }, at) => {
    if (page !== 0) return [];
    const own = rows
      .slice(at, at + pages)
      .filter((row, n) => row.key === key && row.page === n && row.digest === digest);
    return own.length === pages ? [{ key, value: paging.join(own.map((row) => row.value)) }] : [];
  });
}
