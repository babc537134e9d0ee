import { on } from 'node:events';
import { createGunzip, type Gunzip, type ZlibOptions } from 'node:zlib';
import { free } from '@vitalstream/columns';
import type { ByteSource } from '@vitalstream/scanner';
import { type ClosableSource, drain, fromPieces, PIECE_BYTES, watch } from '../bytes';
import type { Walk } from '../found';
import { damaged, pump } from './pump';

/** zlib works on another thread, but needs this one between buffers. Large ones keep it ahead of a busy reader. */
export const AHEAD = {
  chunkSize: 2 * PIECE_BYTES,
  writableHighWaterMark: 2 * PIECE_BYTES,
} as ZlibOptions;

const PIECES_AHEAD = { highWaterMark: 4, lowWaterMark: 4 };

/** A piece holds until the next one is asked for. */
export async function* inflate(source: ByteSource, stream: Gunzip): AsyncGenerator<Buffer> {
  const stop = pump(source, stream);
  try {
    // The stream's own iterator would copy the waiting pieces into one.
    for await (const [piece] of on(stream, 'data', { close: ['end'], ...PIECES_AHEAD }) as AsyncIterable<[Buffer]>) {
      yield piece;
      // zlib fills a buffer piece by piece, and is done with it at its end.
      if (piece.byteOffset + piece.length === piece.buffer.byteLength) free([piece]);
    }
  } finally {
    await stop();
  }
}

const SPACE = 0x20;

async function* gunzipPieces(packed: ByteSource, walk: Walk): AsyncGenerator<Buffer> {
  let position = 0;
  let endOfData = 0;
  let unpacked = 0;
  const source = watch(packed, (bytes) => {
    let end = bytes.length;
    while (end > 0 && bytes[end - 1] <= SPACE) end--;
    if (end > 0) endOfData = position + end;
    position += bytes.length;
  });
  const stream = createGunzip(AHEAD);
  try {
    for await (const piece of inflate(source, stream)) {
      walk.countUnpacked(piece.length);
      unpacked += piece.length;
      walk.checkRatio(unpacked, stream.bytesWritten);
      yield piece;
    }
    // zlib stops without a word at a later member whose start is damaged. Only padding may follow.
    await drain(source);
    if (endOfData > stream.bytesWritten) throw new Error('data follows its end');
  } catch (error) {
    throw damaged('gzip file', error);
  }
}

export const gunzip = (packed: ByteSource, walk: Walk): ClosableSource => fromPieces(gunzipPieces(packed, walk));
