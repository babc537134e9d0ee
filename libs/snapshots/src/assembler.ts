import { type Dataset, findTable, isSmall, refOf } from '@vitalstream/declarations';
import { sameLoads } from '@vitalstream/ledger';
import { chunkGroupsOf, chunkSegments, type LoadStore, required, seriesName, wholeName } from '@vitalstream/loads';
import { applyChange, type PublishedLoad } from '@vitalstream/results';
import {
  addUp,
  bytesOfPart,
  changeShard,
  compact,
  type Compacted,
  countPart,
  type EncodedLoadShard,
  fingerprintOf,
  shardCount,
} from '@vitalstream/summaries';
import { mapLimited, upTo, type Workers } from '@vitalstream/workers';
import type { Snapshot } from './publications';

/** How many summaries wait in memory before they are added up. */
const SUMMARIES_PER_SUM = 16;

/** Makes snapshots out of stored loads. It only reads, so a live view is made as a publication is. */
export class Assembler {
  constructor(
    private readonly loads: LoadStore,
    private readonly workers: Workers,
  ) {}

  /** One more than there are threads, so that the store is read while they work. */
  get lanes(): number {
    return this.workers.threads + 1;
  }

  /** The frames of a snapshot of `sources`. It costs what came and went since `previous`, not what stayed. */
  async assemble(dataset: Dataset, previous: Snapshot, sources: readonly PublishedLoad[]): Promise<Uint8Array> {
    const isUsable = previous.manifest.fingerprint === fingerprintOf(dataset);
    const before = isUsable ? previous.manifest.sources : [];
    const without = (all: readonly PublishedLoad[], others: readonly PublishedLoad[]) =>
      all.filter(({ load }) => !others.some((other) => other.load === load));
    const [came, went] = [without(sources, before), without(before, sources)];
    const counted = (changed: PublishedLoad[]) => {
      const keyless = changed.filter((source) => !findTable([dataset], source.table).table.key);
      return this.addUpAll(keyless.map((source) => () => this.summariesOf(dataset, source)));
    };
    const added = [...(await counted(came)), ...(await this.shardChanges(dataset, before, sources))];
    const subtracted = await counted(went);
    const tables: Record<string, Uint8Array[]> = {};
    for (const table of dataset.tables) {
      const [was, is] = [before, sources].map((all) => all.filter((source) => source.table === table.name));
      if (!isSmall(dataset, table) || sameLoads(was, is)) continue;
      tables[table.name] = await Promise.all(is.map((source) => this.segmentOf(dataset, source, 0)));
    }
    return this.workers.run(applyChange, {
      previous: isUsable ? previous.frames : undefined,
      added,
      subtracted,
      tables,
    });
  }

  /** The summaries of a load of a table without a key. */
  async summariesOf(dataset: Dataset, source: PublishedLoad): Promise<Uint8Array> {
    const fingerprint = fingerprintOf(dataset);
    const whole = await this.loads.whole(source.load, wholeName.summaries(fingerprint));
    if (whole) return whole;
    const segments = chunkSegments(this.loads, source);
    const sums = await this.addUpAll(
      chunkGroupsOf(source).map((group) => async () => {
        const chunks = await this.loads.series(source, seriesName.summaries(fingerprint), group);
        if (chunks) return this.workers.run(addUp, chunks, chunks);
        // The chunks were summarised by a release with other analyses, or their summaries are gone: count the columns.
        const part = await segments[group].read(source.columns);
        return this.workers.run(countPart, { table: dataset.spec ?? source.table, part }, bytesOfPart(part));
      }),
      // A thread holds some 30 MB of spent arrays before it collects them, so sums that are quick anyway keep to one.
      1,
    );
    return sums.length === 1 ? sums[0] : this.workers.run(addUp, sums, sums);
  }

  /** One shard of a load of a keyed table, from its chunks; undefined when those have been compacted and removed. */
  async compact(dataset: Dataset, source: PublishedLoad, shard: number): Promise<Compacted | undefined> {
    const groups = await Promise.all(
      chunkGroupsOf(source).map((group) => this.loads.series(source, seriesName.shard(shard), group)),
    );
    if (!groups.every((group) => group !== undefined)) return undefined;
    const pieces = groups.flat();
    return this.workers.run(compact, { table: dataset.spec ?? source.table, pieces }, pieces);
  }

  private async segmentOf(dataset: Dataset, source: PublishedLoad, shard: number): Promise<Uint8Array> {
    const stored = () => this.loads.whole(source.load, wholeName.segment(shard));
    return (
      (await stored()) ?? (await this.compact(dataset, source, shard))?.segment ?? required(await stored(), source)
    );
  }

  private async shardChanges(
    dataset: Dataset,
    before: readonly PublishedLoad[],
    after: readonly PublishedLoad[],
  ): Promise<Uint8Array[]> {
    const { shardBy } = dataset;
    if (!shardBy) return [];
    const all = [...new Map([...before, ...after].map((source) => [source.load, source])).values()];
    const placeIn = (sources: readonly PublishedLoad[], { load }: PublishedLoad) =>
      sources.findIndex((source) => source.load === load);
    return this.addUpAll(
      upTo(shardCount(dataset)).map((shard) => async () => {
        const segments = await Promise.all(
          all.map(async (source): Promise<EncodedLoadShard> => {
            return {
              table: source.table,
              before: placeIn(before, source),
              after: placeIn(after, source),
              bytes: await this.segmentOf(dataset, source, shard),
            };
          }),
        );
        return this.workers.run(
          changeShard,
          { dataset: refOf(dataset), shardBy, segments },
          segments.map(({ bytes }) => bytes),
        );
      }),
    );
  }

  /** Makes summaries a few at a time, and keeps their number small by adding them up as they come. */
  private async addUpAll(makers: (() => Promise<Uint8Array>)[], lanes = this.lanes): Promise<Uint8Array[]> {
    const waiting: Uint8Array[] = [];
    await mapLimited(makers, lanes, async (make) => {
      const made = await make();
      if (waiting.push(made) < SUMMARIES_PER_SUM) return;
      const batch = waiting.splice(0);
      const added = await this.workers.run(addUp, batch, batch);
      waiting.push(added);
    });
    return waiting;
  }
}
