import { concat, decodeFrame, type Frame } from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import { latestOfEachKey } from './deduplicate';
import { withoutCovers } from './replaced-rows';

/** Some of a table's rows as they are stored, small enough to hand to a worker. Parts of a table share no row. */
export type TablePart =
  /** Of a table without a key: for each chunk, the wanted columns; and the covers that later loads replace. */
  | { chunks: Uint8Array[][]; replaced?: readonly string[] }
  /** Of a keyed table: one shard of each load, oldest first. */
  | { segments: Uint8Array[] };

export function* framesOf(table: Table, part: TablePart): Generator<Frame> {
  if ('segments' in part) {
    yield latestOfEachKey(table, part.segments.map(decodeFrame));
    return;
  }
  for (const chunk of part.chunks) {
    const columns = chunk.map(decodeFrame);
    const frame = {
      length: columns[0].length,
      columns: Object.fromEntries(columns.flatMap((frame) => Object.entries(frame.columns))),
    };
    yield part.replaced ? withoutCovers(table, frame, part.replaced) : frame;
  }
}

export const frameOf = (table: Table, part: TablePart): Frame => concat([...framesOf(table, part)]);

export const bytesOfPart = (part: TablePart): Uint8Array[] => ('segments' in part ? part.segments : part.chunks.flat());

/** A part as smaller ones, of up to so many chunks each. */
export function cutPart(part: TablePart, most: number): TablePart[] {
  if ('segments' in part) return [part];
  const count = Math.ceil(part.chunks.length / most);
  return Array.from({ length: count }, (_, at) => ({ ...part, chunks: part.chunks.slice(at * most, (at + 1) * most) }));
}
