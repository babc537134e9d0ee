import { Refusal } from '@vitalstream/errors';
import type { ByteSource } from '@vitalstream/scanner';
import { inMemory, piecesOf, prepend, take } from './bytes';
import { isDocumentation, isPacking } from './containers/names';
import { gunzip } from './containers/inflate';
import { tarEntries } from './containers/tar';
import { zipEntries } from './containers/zip';
import { type Found, pathIn, type Walk } from './found';
import { inMebibytes, LIMITS } from './limits';
import { findInParquet } from './parquet/find-in-parquet';
import { containerOf, explainUnsupported, isParquet } from './signatures';
import { findInText } from './text/find-in-text';
import type { RandomAccess } from './types';
import { isOfficeDocument, findInWorkbook } from './xlsx/workbook';

export interface Content {
  path: string;
  source: ByteSource;
  /** How many containers it lies in. */
  depth: number;
  /** The same bytes, where they can be read in any order. */
  file?: RandomAccess;
}

/** Opens containers, one inside another, and finds everything in them that is or might be a table. */
export async function* findIn({ path, source: rest, depth, file }: Content, walk: Walk): AsyncGenerator<Found> {
  const head = await take(rest, LIMITS.headBytes);
  if (isParquet(head)) return yield* findInParquet(path, file ?? (await hold(prepend(head, rest))), walk);
  const container = containerOf(head);
  if (!container) {
    const why = explainUnsupported(head);
    return yield* why ? [{ path, why }] : findInText(path, head, rest, walk);
  }
  if (depth === LIMITS.nesting) {
    throw new Refusal(
      `Archives are nested more than ${LIMITS.nesting} deep, which is the limit. Unpack the file.`,
      'over-limit',
    );
  }
  const source = prepend(head, rest);
  if (container === 'gzip') {
    const unpacked = gunzip(source, walk);
    try {
      yield* findIn({ path, source: unpacked, depth: depth + 1 }, walk);
    } finally {
      await unpacked.close();
    }
  } else if (container === 'tar') {
    for await (const { name, source: entry } of tarEntries(source, walk)) {
      yield* findInMember(name, { path, source: entry, depth }, walk);
    }
  } else {
    yield* findInZip(file ?? (await hold(source)), { path, depth }, walk);
  }
}

async function* findInZip(file: RandomAccess, { path, depth }: Omit<Content, 'source'>, walk: Walk) {
  const entries = await zipEntries(file, walk);
  if (isOfficeDocument(entries)) return yield* findInWorkbook(path, entries, walk);
  for (const { name, open } of entries) {
    const source = open();
    try {
      yield* findInMember(name, { path, source, depth }, walk);
    } finally {
      await source.close();
    }
  }
}

async function* findInMember(name: string, { path, source, depth }: Content, walk: Walk): AsyncGenerator<Found> {
  if (isPacking(name)) return;
  const member = { path: pathIn(path, name.replace(/^(?:\.\/)+/, '')), source, depth: depth + 1 };
  for await (const found of findIn(member, walk)) {
    yield 'why' in found && isDocumentation(name) && !found.nearness ? { ...found, quiet: true } : found;
  }
}

/** A zip's directory and a Parquet file's footer are at the end, so one that arrives as a stream has to be held whole. */
async function hold(source: ByteSource): Promise<RandomAccess> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const piece of piecesOf(source)) {
    size += piece.length;
    if (size > LIMITS.heldBytes) {
      throw new Refusal(
        `A zip, workbook or Parquet file inside another archive is over ${inMebibytes(LIMITS.heldBytes)}, which is the limit. Unpack the outer archive.`,
        'over-limit',
      );
    }
    pieces.push(piece);
  }
  return inMemory(Buffer.concat(pieces));
}
