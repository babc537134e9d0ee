import type { Reject, Tally } from '@vitalstream/cleaning';
import type { RefusalCode } from '@vitalstream/errors';
import type { PublishedLoad } from '@vitalstream/results';
import type { Store } from '@vitalstream/store';
import { upTo } from '@vitalstream/workers';

/** Written after all of a chunk's data, so it proves that the chunk is stored. */
export type Receipt =
  | { tally: Tally; columns: string[] }
  | { failure: string; code?: RefusalCode }
  /** A service of another release handled the chunk. */
  | { outdated: true };

/** Bounds a partition, and how much is read at once. */
const CHUNKS_PER_GROUP = 32;

/** The key of a blob that is not one chunk's. It sorts after the chunks, so a read that misses one of those meets it. */
const WHOLE = 'whole';

const chunkName = (chunk: number) => String(chunk).padStart(8, '0');
const groupOf = (chunk: number) => Math.floor(chunk / CHUNKS_PER_GROUP);
const seriesPartition = (load: string, series: string, group: number) => `${load}/${series}/${group}`;

export const chunkGroupsOf = ({ chunks }: Pick<PublishedLoad, 'chunks'>) => upTo(Math.ceil(chunks / CHUNKS_PER_GROUP));

/** The names of a load's series, each of which has a blob for every chunk. */
export const seriesName = {
  column: (name: string) => `column-${name}`,
  /** Only earlier releases wrote it, and it is still removed. */
  summaries: (fingerprint: string) => `summaries-${fingerprint}`,
  shard: (shard: number) => `shard-${shard}`,
  rejects: 'rejects',
};

/** The names of what a load has once, made on admission. */
export const wholeName = {
  summaries: seriesName.summaries,
  segment: (shard: number) => `segment-${shard}`,
};

/** A load's stored data. All of it is written under (load, chunk), so writing it again changes nothing. */
export class LoadStore {
  constructor(private readonly store: Store) {}

  putChunk(load: string, chunk: number, blobs: Record<string, Uint8Array>): Promise<void> {
    return this.store.blobs.put(
      Object.entries(blobs).map(([series, value]) => ({
        partition: seriesPartition(load, series, groupOf(chunk)),
        key: chunkName(chunk),
        value,
      })),
    );
  }

  /** One group of a series, in order or joined; undefined unless each of the load's chunks in that group is there. */
  async series(
    source: Pick<PublishedLoad, 'load' | 'chunks'>,
    series: string,
    group: number,
  ): Promise<Uint8Array[] | undefined> {
    const stored = await this.store.blobs.list(seriesPartition(source.load, series, group));
    if (stored.at(-1)?.key === WHOLE) return stored.slice(-1).map(({ value }) => value);
    const wanted = stored.filter(({ key }) => Number(key) < source.chunks);
    const expected = Math.min(CHUNKS_PER_GROUP, source.chunks - group * CHUNKS_PER_GROUP);
    return wanted.length === expected ? wanted.map(({ value }) => value) : undefined;
  }

  /** Puts one blob, which `join` makes, in the place of a group's chunks. */
  async joinSeries(
    source: Pick<PublishedLoad, 'load' | 'chunks'>,
    series: string,
    group: number,
    join: (chunks: Uint8Array[]) => Promise<Uint8Array>,
  ): Promise<void> {
    const partition = seriesPartition(source.load, series, group);
    const chunks = upTo(CHUNKS_PER_GROUP)
      .map((at) => group * CHUNKS_PER_GROUP + at)
      .filter((chunk) => chunk < source.chunks);
    const stored = chunks.length > 1 ? await this.series(source, series, group) : undefined;
    if (!stored) return;
    if (stored.length > 1) await this.store.blobs.put([{ partition, key: WHOLE, value: await join(stored) }]);
    await Promise.all(chunks.map((chunk) => this.store.blobs.remove(partition, chunkName(chunk))));
  }

  async removeSeries(source: Pick<PublishedLoad, 'load' | 'chunks'>, names: readonly string[]): Promise<void> {
    for (const group of chunkGroupsOf(source)) {
      await Promise.all(names.map((series) => this.store.blobs.remove(seriesPartition(source.load, series, group))));
    }
  }

  putWhole(load: string, name: string, value: Uint8Array): Promise<void> {
    return this.store.blobs.put([{ partition: `${load}/${name}`, key: WHOLE, value }]);
  }

  whole(load: string, name: string): Promise<Uint8Array | undefined> {
    return this.store.blobs.get(`${load}/${name}`, WHOLE);
  }

  async removeWholes(load: string, names: readonly string[]): Promise<void> {
    await Promise.all(names.map((name) => this.store.blobs.remove(`${load}/${name}`)));
  }

  putReceipt(load: string, chunk: number, receipt: Receipt): Promise<void> {
    return this.store.documents.put([
      { partition: `${load}/receipts`, key: chunkName(chunk), value: JSON.stringify(receipt) },
    ]);
  }

  async receipt(load: string, chunk: number): Promise<Receipt | undefined> {
    const stored = await this.store.documents.get(`${load}/receipts`, chunkName(chunk));
    return stored === undefined ? undefined : (JSON.parse(stored) as Receipt);
  }

  async receipts(load: string): Promise<{ chunk: number; receipt: Receipt }[]> {
    const stored = await this.store.documents.list(`${load}/receipts`);
    return stored.map(({ key, value }) => ({ chunk: Number(key), receipt: JSON.parse(value) as Receipt }));
  }

  removeReceipts(load: string): Promise<void> {
    return this.store.documents.remove(`${load}/receipts`);
  }

  rejectsBlob(load: string, chunk: number): Promise<Uint8Array | undefined> {
    return this.store.blobs.get(seriesPartition(load, seriesName.rejects, groupOf(chunk)), chunkName(chunk));
  }

  async rejects(load: string, chunk: number): Promise<Reject[]> {
    const blob = await this.rejectsBlob(load, chunk);
    return blob ? (JSON.parse(Buffer.from(blob).toString()) as Reject[]) : [];
  }
}
