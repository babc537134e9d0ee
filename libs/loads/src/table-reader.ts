import type { Table } from '@vitalstream/declarations';
import type { Publication, Source } from '@vitalstream/results';
import { shardCount, type TablePart } from '@vitalstream/summaries';
import { upTo } from '@vitalstream/workers';
import { required } from './data-gone';
import { groupsOf, type LoadStore, seriesName, wholeName } from './load-store';

/** Reads one part from the store when it is called, so that the caller decides how many are in memory. */
export type PartReader = () => Promise<TablePart>;

/** A load of a table without a key, with only these columns. */
export function chunkParts(loads: LoadStore, source: Source, columns: readonly string[]): PartReader[] {
  const present = source.columns.filter((name) => columns.includes(name));
  // Any one column tells how many rows there are.
  const names = present.length > 0 ? present : source.columns.slice(0, 1);
  return groupsOf(source).map((group) => async () => {
    const series = await Promise.all(
      names.map(async (name) => required(await loads.series(source, seriesName.column(name), group), source)),
    );
    return { chunks: series[0].map((_, chunk) => series.map((blobs) => blobs[chunk])) };
  });
}

/** A table's rows in one publication. `framesOf` turns each part into frames, which have at least these columns. */
export function tableParts(
  loads: LoadStore,
  publication: Publication,
  table: Table,
  columns: readonly string[],
): PartReader[] {
  const sources = publication.manifest.sources.filter((source) => source.table === table.name);
  if (!table.key) return sources.flatMap((source) => chunkParts(loads, source, columns));
  return upTo(sources.length > 0 ? shardCount(publication.dataset) : 0).map((shard) => async () => ({
    segments: await Promise.all(
      sources.map(async (source) => required(await loads.whole(source.load, wholeName.segment(shard)), source)),
    ),
  }));
}
