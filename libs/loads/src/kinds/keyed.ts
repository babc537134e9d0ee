import { createHash } from 'node:crypto';
import { warningsOfConflicts } from '@vitalstream/cleaning';
import { encodeFrame, select } from '@vitalstream/columns';
import { type Dataset, refOf } from '@vitalstream/declarations';
import { loadsIn, type Publication, type PublishedLoad, type SnapshotChange } from '@vitalstream/results';
import { changeShard, compact, type Compacted, shardCount, splitByShard } from '@vitalstream/summaries';
import { mapLimited, upTo } from '@vitalstream/workers';
import { required } from '../data-gone';
import { chunkGroupsOf, seriesName, wholeName } from '../load-store';
import { loadsNotIn, type Segment } from '../segment';
import type { Storage, TableKind } from './kind';
import { addUpEach, lanesOf } from './sums';

const shardsOf = (dataset: Dataset) => upTo(shardCount(dataset));

/** One shard of a load, from its chunks; undefined when those have been compacted and removed. */
async function compactShard(storage: Storage, source: PublishedLoad, shard: number): Promise<Compacted | undefined> {
  const groups = await Promise.all(
    chunkGroupsOf(source).map((group) => storage.loads.series(source, seriesName.shard(shard), group)),
  );
  if (!groups.every((group) => group !== undefined)) return undefined;
  const pieces = groups.flat();
  return storage.workers.run(compact, { table: storage.dataset.spec ?? source.table, pieces }, pieces);
}

/** A live view may need it of a load that is still being read. */
async function shardOf(storage: Storage, source: PublishedLoad, shard: number): Promise<Uint8Array> {
  const stored = () => storage.loads.whole(source.load, wholeName.segment(shard));
  return (await stored()) ?? (await compactShard(storage, source, shard))?.segment ?? required(await stored(), source);
}

function segmentsBy(
  { dataset, manifest }: Publication,
  table: string,
  read: (sources: readonly PublishedLoad[], shard: number, columns: readonly string[]) => Promise<Uint8Array[]>,
): Segment[] {
  const sources = loadsIn(manifest.sources, table);
  const id = createHash('sha256')
    .update(sources.map(({ load, chunks }) => `${load}/${chunks}`).join())
    .digest('hex');
  return (sources.length > 0 ? shardsOf(dataset) : []).map((shard) => ({
    id: `${id}/${shard}`,
    rows: sources.reduce((rows, source) => rows + source.rows, 0),
    columns: [...new Set(sources.flatMap(({ columns }) => columns))],
    read: async (columns) => ({ segments: await read(sources, shard, columns) }),
  }));
}

/** Rows with equal keys are one row. A load is stored by shard, without repeated keys. */
const keyed: Omit<TableKind, 'change' | 'read'> = {
  async write({ workers }, table, batch) {
    const { names, shards } = await workers.run(splitByShard, { table: refOf(table), batch });
    return { columns: names, blobs: Object.fromEntries(shards.map((blob, shard) => [seriesName.shard(shard), blob])) };
  },

  async compact(storage, table, source) {
    const reviews = await mapLimited(shardsOf(storage.dataset), lanesOf(storage.workers), async (shard) => {
      const { segment, ...review } = required(await compactShard(storage, source, shard));
      await storage.loads.putWhole(source.load, wholeName.segment(shard), segment);
      return review;
    });
    // A review may name people, so its words count as an example.
    const examples = reviews.flatMap(({ warnings }) => warnings);
    return {
      periods: [...new Set(reviews.flatMap(({ periods }) => periods))],
      warnings: [
        ...warningsOfConflicts(
          table,
          reviews.map(({ conflicts }) => conflicts),
        ),
        ...examples.map((example) => ({ text: 'Some rows need a look.', example })),
      ],
    };
  },

  spent: (dataset) => shardsOf(dataset).map(seriesName.shard),

  joinChunks: async () => {},
  merge: async () => [],

  async remove({ loads, dataset }, _, { id, chunks }) {
    await loads.removeSeries({ load: id, chunks }, shardsOf(dataset).map(seriesName.shard));
    await loads.removeWholes(id, shardsOf(dataset).map(wholeName.segment));
  },
};

/** It has one shard, and a snapshot holds it whole. */
export const small: TableKind = {
  ...keyed,

  async change(storage, before, after) {
    const tables: SnapshotChange['tables'] = [];
    for (const { name } of storage.dataset.tables) {
      const [was, is] = [loadsIn(before, name), loadsIn(after, name)];
      const appends = was.every(({ load }, at) => load === is[at]?.load);
      if (appends && was.length === is.length) continue;
      const wanted = appends ? is.slice(was.length) : is;
      const segments = await mapLimited(wanted, lanesOf(storage.workers), (source) => shardOf(storage, source, 0));
      tables.push({ name, appends, segments });
    }
    return { tables };
  },

  read: (_, publication, { name }) =>
    segmentsBy(publication, name, async (_, __, columns) => [encodeFrame(select(publication.frame(name), columns))]),
};

/** A snapshot holds summaries of it, which add up over its shards. */
export const sharded: TableKind = {
  ...keyed,

  async change(storage, before, after) {
    const { dataset, workers } = storage;
    const { shardBy = '' } = dataset;
    const placeIn = (sources: readonly PublishedLoad[]) => new Map(sources.map(({ load }, at) => [load, at]));
    const [was, is] = [placeIn(before), placeIn(after)];
    const changeOf = async (shard: number) => {
      const segments = await Promise.all(
        [...before, ...loadsNotIn(after, before)].map(async (source) => ({
          table: source.table,
          before: was.get(source.load) ?? -1,
          after: is.get(source.load) ?? -1,
          bytes: await shardOf(storage, source, shard),
        })),
      );
      const moves = segments.map(({ bytes }) => bytes);
      return workers.run(changeShard, { dataset: refOf(dataset), shardBy, segments }, moves);
    };
    return { added: await addUpEach(workers, shardsOf(dataset), changeOf) };
  },

  read: (loads, publication, { name }) =>
    segmentsBy(publication, name, (sources, shard) =>
      Promise.all(
        sources.map(async (source) => required(await loads.whole(source.load, wholeName.segment(shard)), source)),
      ),
    ),
};
