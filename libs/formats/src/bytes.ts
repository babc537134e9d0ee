import { copyInto } from '@vitalstream/columns';
import type { ByteSource } from '@vitalstream/scanner';
import type { RandomAccess } from './types';

export const PIECE_BYTES = 2 ** 20;
export const NO_BYTES = Buffer.alloc(0);

export interface ClosableSource extends ByteSource {
  /** Stops whatever works ahead. The source beneath is free once this resolves. */
  close(): Promise<void>;
}

export function rangeOf(file: RandomAccess, start = 0, end = file.size): ByteSource {
  let position = start;
  return {
    async read(into) {
      const wanted = Math.min(into.length, end - position);
      const length = wanted > 0 ? await file.read(into.subarray(0, wanted), position) : 0;
      position += length;
      return length;
    },
  };
}

export function inMemory(bytes: Uint8Array): RandomAccess {
  return {
    size: bytes.length,
    async read(into, position) {
      const part = bytes.subarray(position, position + into.length);
      into.set(part);
      return part.length;
    },
  };
}

/** The next `length` bytes, or fewer at the end. */
export async function take(source: ByteSource, length: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(length);
  return bytes.subarray(0, await source.read(bytes));
}

/** Puts bytes back in front of the source that they were taken from. */
export function prepend(bytes: Uint8Array, source: ByteSource): ByteSource {
  const front = rangeOf(inMemory(bytes));
  return {
    async read(into) {
      const length = await front.read(into);
      return length === into.length ? length : length + (await source.read(into.subarray(length)));
    },
  };
}

/** Shows `see` all the bytes where the reader asked for them. */
export function watch(source: ByteSource, see: (bytes: Uint8Array) => void): ByteSource {
  return {
    async read(into) {
      const length = await source.read(into);
      see(into.subarray(0, length));
      return length;
    },
  };
}

export async function* piecesOf(source: ByteSource, size = PIECE_BYTES): AsyncGenerator<Buffer> {
  for (let piece = await take(source, size); piece.length > 0; piece = await take(source, size)) yield piece;
}

export function fromPieces(pieces: AsyncIterable<Uint8Array>): ClosableSource {
  const iterator = pieces[Symbol.asyncIterator]();
  let left: Uint8Array = NO_BYTES;
  return {
    async read(into) {
      let length = 0;
      while (length < into.length) {
        if (left.length === 0) {
          const next = await iterator.next();
          if (next.done) break;
          left = next.value;
        }
        const part = left.subarray(0, into.length - length);
        copyInto(into, length, part);
        length += part.length;
        left = left.subarray(part.length);
      }
      return length;
    },
    async close() {
      await iterator.return?.();
    },
  };
}

export async function drain(source: ByteSource): Promise<void> {
  const scratch = Buffer.allocUnsafe(PIECE_BYTES);
  while ((await source.read(scratch)) === scratch.length);
}
