import { randomBytes } from 'node:crypto';
import { Unavailable } from '@vitalstream/errors';
import { loadsIn, type MergedSegment } from '@vitalstream/results';
import { joinColumn } from '@vitalstream/summaries';
import { log } from '@vitalstream/telemetry';
import { mapLimited } from '@vitalstream/workers';
import { DataGone, required } from '../data-gone';
import { chunkGroupsOf, type LoadStore, seriesName } from '../load-store';
import { isWhole, type Piece, piecesAfter, piecesOf, planMerges } from '../merging';
import type { Storage, TableKind } from './kind';

const READS_AT_ONCE = 16;

async function columnOf(loads: LoadStore, { sources, rows, merged, start }: Piece, column: string) {
  const [name, [source]] = [seriesName.column(column), sources];
  if (!(merged ?? source).columns.includes(column)) return [{ rows }];
  if (merged) {
    const bytes = required(await loads.whole(merged.id, name));
    return [rows === merged.rows ? { bytes } : { bytes, start, rows }];
  }
  const groups = await Promise.all(chunkGroupsOf(source).map((group) => loads.series(source, name, group)));
  return groups.flatMap((blobs) => required(blobs, source)).map((bytes) => ({ bytes }));
}

function segmentOf(pieces: readonly Piece[]): MergedSegment {
  const sources = pieces.flatMap((piece) => piece.sources);
  return {
    id: `merged-${randomBytes(8).toString('hex')}`,
    first: sources[0].load,
    loads: sources.length,
    rows: sources.reduce((rows, source) => rows + source.rows, 0),
    columns: [...new Set([...new Set(sources.map(({ columns }) => columns))].flat())],
    periods: [...new Set(sources.flatMap(({ periods }) => periods))],
  };
}

async function write({ loads, workers }: Storage, { id, columns, rows }: MergedSegment, group: Piece[]): Promise<void> {
  for (const column of columns) {
    const pieces = (await mapLimited(group, READS_AT_ONCE, (piece) => columnOf(loads, piece, column))).flat();
    await loads.putWhole(id, seriesName.column(column), await workers.run(joinColumn, { column, pieces, rows }));
  }
}

export const merge: TableKind['merge'] = async (storage, table, previous, sources, note) => {
  // A later load hides some rows of such a table, load by load.
  if (table.replaces) return [];
  const before = piecesOf(loadsIn(previous.sources, table.name), previous.merged);
  const segments: MergedSegment[] = [];
  for (const group of planMerges(piecesAfter(before, loadsIn(sources, table.name)))) {
    const intact = group.filter(isWhole).flatMap(({ merged }) => merged ?? []);
    if (group.length === 1 && (isWhole(group[0]) || group[0].sources.length === 1)) {
      segments.push(...intact);
      continue;
    }
    const segment = segmentOf(group);
    await note(segment);
    try {
      await write(storage, segment, group);
      segments.push(segment);
    } catch (error) {
      if (error instanceof Unavailable && !(error instanceof DataGone)) throw error;
      // The loads still have their own rows, so this only slows questions down.
      log.warn({ table: table.name, reason: (error as Error).message }, 'could not merge small loads');
      segments.push(...intact);
    }
  }
  return segments;
};
