import { createHash } from 'node:crypto';
import type { Value } from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import type { Publication, PublishedLoad } from '@vitalstream/results';
import { replacedCovers, shardCount, type TablePart } from '@vitalstream/summaries';
import { upTo } from '@vitalstream/workers';
import { required } from './data-gone';
import { chunkGroupsOf, type LoadStore, seriesName, wholeName } from './load-store';

/** Some of a table's rows, as they are stored. The segments of a table share no row. */
export interface Segment {
  /** Equal ids mean equal rows for ever, so it can key a cache. */
  id: string;
  /** At most this many: repeated keys go when it is read. */
  rows: number;
  /** Every value that its rows may have in the table's period column, null included; undefined if any may occur. */
  periods?: readonly Value[];
  /** The columns that any of its rows have. The others are missing in all of them. */
  columns: readonly string[];
  /** Still encoded, for a worker. `frameOf` decodes it to a frame with at least those of these columns that it has. */
  read(columns: readonly string[]): Promise<TablePart>;
}

/** The segments of a load of a table without a key. */
export function chunkSegments(loads: LoadStore, source: PublishedLoad): Segment[] {
  return chunkGroupsOf(source).map((group) => ({
    id: `${source.load}/${source.chunks}/${group}`,
    rows: source.rows,
    periods: source.periods.length > 0 ? source.periods : undefined,
    columns: source.columns,
    async read(columns) {
      const present = source.columns.filter((name) => columns.includes(name));
      // Any one column tells how many rows there are.
      const names = present.length > 0 ? present : source.columns.slice(0, 1);
      const series = await Promise.all(
        names.map(async (name) => required(await loads.series(source, seriesName.column(name), group), source)),
      );
      return { chunks: series[0].map((_, chunk) => series.map((blobs) => blobs[chunk])) };
    },
  }));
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

/** A table's rows in one publication. Nothing is read until a segment is. */
export function segmentsOf(loads: LoadStore, publication: Publication, table: Table): Segment[] {
  const sources = publication.manifest.sources.filter((source) => source.table === table.name);
  if (!table.key) {
    return replacedCovers(sources).flatMap((replaced, at) =>
      chunkSegments(loads, sources[at]).map((segment) => without(segment, table, replaced)),
    );
  }
  const id = createHash('sha256')
    .update(sources.map(({ load, chunks }) => `${load}/${chunks}`).join())
    .digest('hex');
  return upTo(sources.length > 0 ? shardCount(publication.dataset) : 0).map((shard) => ({
    id: `${id}/${shard}`,
    rows: sources.reduce((rows, source) => rows + source.rows, 0),
    columns: [...new Set(sources.flatMap(({ columns }) => columns))],
    read: async () => ({
      segments: await Promise.all(
        sources.map(async (source) => required(await loads.whole(source.load, wholeName.segment(shard)), source)),
      ),
    }),
  }));
}
