import { decodeFrames, distinct, EMPTY_FRAME, free, splitColumns } from '@vitalstream/columns';
import { type Count, coverCount, type Dataset, findTable, periodCount, summaryId } from '@vitalstream/declarations';
import type { PublishedLoad } from '@vitalstream/results';
import {
  bytesOfPart,
  countPart,
  cutPart,
  type TablePart,
  coversIn,
  fingerprintOf,
  joinColumn,
  summarisedColumns,
} from '@vitalstream/summaries';
import { mapLimited } from '@vitalstream/workers';
import { chunkGroupsOf, seriesName, wholeName } from '../load-store';
import { loadsNotIn } from '../segment';
import { merge } from './keyless-merges';
import { chunkSegments, keylessSegments } from './keyless-segments';
import type { Storage, TableKind } from './kind';
import { addUpEach, Sums } from './sums';

/** Counting chunks together leaves far less to add up. More at once would be the peak of a load's memory. */
const CHUNKS_PER_COUNT = 8;

const summaryNames = (dataset: Dataset, { fingerprint = fingerprintOf(dataset) }) =>
  [...new Set([fingerprint, fingerprintOf(dataset)])].map(seriesName.summaries);

/** They are counted from the stored columns: on admission, for a live view, and when a release keeps other summaries. */
async function summariesOf({ loads, workers, dataset }: Storage, source: PublishedLoad): Promise<Uint8Array> {
  const whole = await loads.whole(source.load, wholeName.summaries(fingerprintOf(dataset)));
  if (whole) return whole;
  const columns = summarisedColumns(dataset, findTable([dataset], source.table).table);
  const count = async (part: TablePart) => {
    const summaries = await workers.run(countPart, { table: dataset.spec ?? source.table, part }, bytesOfPart(part));
    free(bytesOfPart(part));
    return summaries;
  };
  const sums = new Sums(workers);
  for (const segment of chunkSegments(loads, source)) {
    const parts = cutPart(await segment.read(columns), CHUNKS_PER_COUNT);
    await mapLimited(parts, workers.threads, async (part) => sums.add(await count(part)));
  }
  return sums.total();
}

/** Every row counts. A load is stored by column, and its summaries add to those of the others. */
export const keyless: TableKind = {
  async write(_storage, _table, batch) {
    const columns = splitColumns(batch);
    const blobs = Object.fromEntries(columns.map(([name, blob]) => [seriesName.column(name), blob]));
    return { columns: columns.map(([name]) => name), blobs };
  },

  async compact(storage, table, source) {
    const summaries = await summariesOf(storage, source);
    await storage.loads.putWhole(source.load, wholeName.summaries(fingerprintOf(storage.dataset)), summaries);
    const counted = (count: Count) => decodeFrames(summaries)[summaryId(count)] ?? EMPTY_FRAME;
    return {
      periods: table.period ? [...distinct(counted(periodCount(table)), table.period)] : [],
      covers: table.replaces && coversIn(table, counted(coverCount(table))),
      warnings: [],
    };
  },

  spent: summaryNames,

  async joinChunks({ loads, workers }, { id, chunks, columns }, signal) {
    for (const group of chunks > 1 ? chunkGroupsOf({ chunks }) : []) {
      for (const column of columns) {
        signal.throwIfAborted();
        await loads.joinSeries({ load: id, chunks }, seriesName.column(column), group, (blobs) =>
          workers.run(joinColumn, { column, pieces: blobs.map((bytes) => ({ bytes })) }, blobs),
        );
      }
    }
  },

  merge,

  async change(storage, before, after) {
    const sumOf = (sources: PublishedLoad[]) =>
      addUpEach(storage.workers, sources, (source) => summariesOf(storage, source));
    return { added: await sumOf(loadsNotIn(after, before)), subtracted: await sumOf(loadsNotIn(before, after)) };
  },

  read: keylessSegments,

  async remove({ loads, dataset }, table, load) {
    const columns = [...new Set([...Object.keys(table.columns), ...load.columns])].map(seriesName.column);
    await loads.removeSeries({ load: load.id, chunks: load.chunks }, [...columns, ...summaryNames(dataset, load)]);
    await loads.removeWholes(load.id, summaryNames(dataset, load));
  },
};
