import { decodeFrames, distinct, EMPTY_FRAME } from '@vitalstream/columns';
import { type Count, coverCount, type Dataset, periodCount, refOf, summaryId } from '@vitalstream/declarations';
import type { PublishedLoad } from '@vitalstream/results';
import {
  addUp,
  bytesOfPart,
  countPart,
  coversIn,
  fingerprintOf,
  joinColumn,
  splitByColumn,
} from '@vitalstream/summaries';
import { chunkGroupsOf, seriesName, wholeName } from '../load-store';
import { loadsNotIn } from '../segment';
import { merge } from './keyless-merges';
import { chunkSegments, keylessSegments } from './keyless-segments';
import type { Storage, TableKind } from './kind';
import { addUpEach } from './sums';

const summaryNames = (dataset: Dataset, { fingerprint = fingerprintOf(dataset) }) =>
  [...new Set([fingerprint, fingerprintOf(dataset)])].map(seriesName.summaries);

async function summariesOf({ loads, workers, dataset }: Storage, source: PublishedLoad): Promise<Uint8Array> {
  const fingerprint = fingerprintOf(dataset);
  const whole = await loads.whole(source.load, wholeName.summaries(fingerprint));
  if (whole) return whole;
  const segments = chunkSegments(loads, source);
  const summarise = async (group: number) => {
    const chunks = await loads.series(source, seriesName.summaries(fingerprint), group);
    if (chunks) return chunks.length === 1 ? chunks[0] : workers.run(addUp, chunks, chunks);
    // The chunks were summarised by a release with other analyses, or their summaries are gone: count the columns.
    const part = await segments[group].read(source.columns);
    return workers.run(countPart, { table: dataset.spec ?? source.table, part }, bytesOfPart(part));
  };
  // These sums are quick, and several at once would be the peak of a large file's memory.
  const sums = await addUpEach(workers, chunkGroupsOf(source), summarise, 1);
  return sums.length === 1 ? sums[0] : workers.run(addUp, sums, sums);
}

/** Every row counts. A load is stored by column, and its summaries add to those of the others. */
export const keyless: TableKind = {
  async write({ workers, dataset }, table, batch) {
    const { names, columns, summaries } = await workers.run(splitByColumn, { table: refOf(table), batch });
    const blobs = Object.fromEntries(columns.map((blob, at) => [seriesName.column(names[at]), blob]));
    return { columns: names, blobs: { ...blobs, [seriesName.summaries(fingerprintOf(dataset))]: summaries } };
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
