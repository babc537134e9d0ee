import { Controller, Inject } from '@nestjs/common';
import type { Message } from '@vitalstream/bus';
import { Catalogue, type Dataset, refOf } from '@vitalstream/declarations';
import { type FileEntry, Ledger } from '@vitalstream/ledger';
import { LoadStore, seriesName } from '@vitalstream/loads';
import { type ChunkRef, type Heads, parseChunkKey } from '@vitalstream/messages';
import { OnMessage, WORKERS } from '@vitalstream/service';
import { digest, type Digest, fingerprintOf } from '@vitalstream/summaries';
import { meterRows, metrics } from '@vitalstream/telemetry';
import type { Workers } from '@vitalstream/workers';

function blobsOf(dataset: Dataset, digested: Digest): Record<string, Uint8Array> {
  if ('shards' in digested)
    return Object.fromEntries(digested.shards.map((blob, shard) => [seriesName.shard(shard), blob]));
  return {
    ...Object.fromEntries(digested.columns.map((blob, at) => [seriesName.column(digested.names[at]), blob])),
    [seriesName.summaries(fingerprintOf(dataset))]: digested.summaries,
  };
}

/** Stores each chunk's columns, summaries and rejected rows, and then its receipt. */
@Controller()
export class ChunkKeeper {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(WORKERS) private readonly workers: Workers,
  ) {}

  @OnMessage({ topic: 'clean', group: 'aggregator' })
  async keepBatch({ head, body }: Message<Heads['clean']>): Promise<void> {
    if (!(await this.isAwaited(head))) return;
    const { load, chunk } = head;
    if ('refusal' in head) return this.loads.putReceipt(load, chunk, { failure: head.refusal });
    if (!body) throw new Error('The clean batch has no body.');
    const { dataset, table } = await this.catalogue.tableOf(head);
    const digested = await this.workers.run(digest, { table: refOf(table), batch: body });
    const blobs = blobsOf(dataset, digested);
    await this.loads.putChunk(load, chunk, blobs);
    await this.loads.putReceipt(load, chunk, { tally: head.tally, columns: digested.names });
    metrics.bytes.inc(
      { stage: 'stored' },
      Object.values(blobs).reduce((bytes, blob) => bytes + blob.length, 0),
    );
    meterRows('stored', head.table, head.tally);
  }

  @OnMessage({ topic: 'rejected', group: 'aggregator' })
  async keepRejects({ head, body }: Message<Heads['rejected']>): Promise<void> {
    if (!body) throw new Error('The list of rejected rows has no body.');
    if (await this.isAwaited(head)) await this.loads.putChunk(head.load, head.chunk, { [seriesName.rejects]: body });
  }

  /** A chunk that can never be handled fails its load. */
  @OnMessage({ topic: 'dead-letter', group: 'aggregator', concurrency: 1 })
  async failLoad({ key, head }: Message<Heads['dead-letter']>): Promise<void> {
    const ref = parseChunkKey(key);
    if (!ref) return;
    const entries = await this.ledger.list();
    if (!entries.some((entry) => awaits(entry, ref))) return;
    const failure = `Chunk ${ref.chunk + 1} could not be handled by the ${head.group}: ${head.reason}`;
    await this.loads.putReceipt(ref.load, ref.chunk, { failure });
  }

  private async isAwaited(ref: ChunkRef): Promise<boolean> {
    return awaits(await this.ledger.get(ref.file), ref);
  }
}

/** False for a chunk that comes again after it was counted, or whose file has moved on. */
function awaits(entry: FileEntry | undefined, { load, chunk }: Omit<ChunkRef, 'file'>): boolean {
  return (
    entry?.latest?.phase === 'reading' && entry.latest.loads.some(({ id, chunks }) => id === load && chunk >= chunks)
  );
}
