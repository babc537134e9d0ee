import { setImmediate as letOthersRun } from 'node:timers/promises';
import { crc32, createInflateRaw } from 'node:zlib';
import { Refusal } from '@vitalstream/errors';
import type { FileEntry } from '@zip.js/zip.js';
import { type ClosableSource, fromPieces, piecesOf, rangeOf, take } from '../bytes';
import { about, type Walk } from '../found';
import { inMebibytes, LIMITS } from '../limits';
import type { RandomAccess } from '../types';
import { AHEAD, inflate } from './inflate';
import { damaged } from './pump';

export interface ZipEntry {
  name: string;
  /** Does no work until it is read. */
  open(): ClosableSource;
}

const STORED = 0;
const DEFLATE = 8;
const DEFLATE64 = 9;
const LOCAL_HEADER = { bytes: 30, nameLengthAt: 26, extraLengthAt: 28 };

async function packedBytes(file: RandomAccess, { offset, compressedSize }: FileEntry) {
  const header = await take(rangeOf(file, offset), LOCAL_HEADER.bytes);
  if (header.length < LOCAL_HEADER.bytes) throw new Error('a member lies past its end');
  const { bytes, nameLengthAt, extraLengthAt } = LOCAL_HEADER;
  const start = offset + bytes + header.readUInt16LE(nameLengthAt) + header.readUInt16LE(extraLengthAt);
  return rangeOf(file, start, Math.min(start + compressedSize, file.size));
}

async function* inflate64(entry: FileEntry): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const reader = readable.getReader();
  let failure: unknown;
  const writing = entry.getData(writable).catch((error: unknown) => {
    failure = error;
    return reader.cancel().catch(() => {});
  });
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      yield next.value;
      // This decoder runs on the main thread.
      await letOthersRun();
    }
  } finally {
    await reader.cancel().catch(() => {});
    await writing;
  }
  if (failure) throw failure;
}

/** zlib is faster than zip.js, and works on another thread, but does not know Deflate64. */
async function unpack(file: RandomAccess, entry: FileEntry): Promise<AsyncIterable<Uint8Array>> {
  const refuse = (what: string) =>
    new Refusal(about(entry.filename, `This member is ${what}. Unpack it, and drop the file itself.`));
  if (entry.encrypted) throw refuse('protected by a password');
  if (entry.compressionMethod === STORED) return piecesOf(await packedBytes(file, entry));
  if (entry.compressionMethod === DEFLATE) return inflate(await packedBytes(file, entry), createInflateRaw(AHEAD));
  if (entry.compressionMethod === DEFLATE64) return inflate64(entry);
  throw refuse(`compressed by method ${entry.compressionMethod}, and only Deflate and Deflate64 are read`);
}

async function* checkedPieces(file: RandomAccess, entry: FileEntry, walk: Walk): AsyncGenerator<Uint8Array> {
  // The declared size is enough to count, as a member that exceeds it is refused.
  walk.countUnpacked(entry.uncompressedSize);
  let size = 0;
  let crc = 0;
  try {
    for await (const piece of await unpack(file, entry)) {
      size += piece.length;
      if (size > entry.uncompressedSize) break;
      crc = crc32(piece, crc);
      yield piece;
    }
    if (size !== entry.uncompressedSize) throw new Error('a member has the wrong size');
    if (crc !== (entry.signature ?? 0) >>> 0) throw new Error('a member has the wrong CRC');
  } catch (error) {
    throw damaged('zip archive', error);
  }
}

/** The files of a zip archive, in the order of its directory. */
export async function zipEntries(file: RandomAccess, walk: Walk): Promise<ZipEntry[]> {
  const { Reader, ZipReader } = await import('@zip.js/zip.js');
  class FileReader extends Reader<RandomAccess> {
    override size = file.size;
    override async readUint8Array(position: number, length: number) {
      const wanted = Math.max(0, Math.min(length, file.size - position));
      if (wanted > LIMITS.heldBytes) {
        throw new Refusal(
          `The zip's directory is over ${inMebibytes(LIMITS.heldBytes)}, which is the limit.`,
          'over-limit',
        );
      }
      const bytes = new Uint8Array(wanted);
      return bytes.subarray(0, await rangeOf(file, Math.max(0, position)).read(bytes));
    }
  }
  const entries: ZipEntry[] = [];
  try {
    for await (const entry of new ZipReader(new FileReader(file), { useWebWorkers: false }).getEntriesGenerator()) {
      walk.countMember();
      if (entry.directory) continue;

      entries.push({ name: entry.filename, open: () => fromPieces(checkedPieces(file, entry, walk)) });
    }
  } catch (error) {
    throw damaged('zip archive', error);
  }
  return entries;
}
