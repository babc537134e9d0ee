import { createHash } from 'node:crypto';
import { concat, decodeFrame, encodeFrame } from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import { loadsIn, type Publication, type PublishedLoad } from '@vitalstream/results';
import { replacedCovers } from '@vitalstream/summaries';
import { required } from '../data-gone';
import { chunkGroupsOf, type LoadStore, seriesName } from '../load-store';
import { piecesOf } from '../merging';
import type { Segment } from '../segment';

/** Reads a segment by its columns, each of which is stored in one or more pieces. */
function byColumns(segment: Omit<Segment, 'read'>, readColumn: (name: string) => Promise<Uint8Array[]>): Segment {
  return {
    ...segment,
    periods: segment.periods?.length ? segment.periods : undefined,
    async read(columns) {
      const present = segment.columns.filter((name) => columns.includes(name));
      // Any one column tells how many rows there are.
      const series = await Promise.all((present.length > 0 ? present : segment.columns.slice(0, 1)).map(readColumn));
      if (series.every(({ length }) => length === series[0].length))
        return { chunks: series[0].map((_, chunk) => series.map((blobs) => blobs[chunk])) };
      // The chunks of some columns have just been joined, and those of others not yet.
      return { chunks: [series.map((blobs) => encodeFrame(concat(blobs.map(decodeFrame))))] };
    },
  };
}

/** A segment for each group of the load's chunks. */
export function chunkSegments(loads: LoadStore, source: PublishedLoad): Segment[] {
  const { load, chunks, rows, periods, columns } = source;
  return chunkGroupsOf(source).map((group) =>
    byColumns({ id: `${load}/${chunks}/${group}`, rows, periods, columns }, async (name) =>
      required(await loads.series(source, seriesName.column(name), group), source),
    ),
  );
}

/** A segment without the rows that later loads replace. */
function without(segment: Segment, { replaces = [] }: Table, replaced: readonly string[]): Segment {
  if (replaced.length === 0) return segment;
  return {
    ...segment,
    id: `${segment.id}/${createHash('sha256').update(replaced.join()).digest('hex')}`,
    read: async (columns) => ({ ...(await segment.read([...columns, ...replaces])), replaced }),
  };
}

export function keylessSegments(loads: LoadStore, { manifest }: Publication, table: Table): Segment[] {
  const sources = loadsIn(manifest.sources, table.name);
  if (table.replaces) {
    return replacedCovers(sources).flatMap((replaced, at) =>
      chunkSegments(loads, sources[at]).map((segment) => without(segment, table, replaced)),
    );
  }
  return piecesOf(sources, manifest.merged).flatMap(({ merged, sources }) =>
    merged
      ? byColumns(merged, async (name) => [required(await loads.whole(merged.id, seriesName.column(name)))])
      : chunkSegments(loads, sources[0]),
  );
}
