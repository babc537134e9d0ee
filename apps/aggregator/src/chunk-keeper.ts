import { Inject, Injectable } from '@nestjs/common';
import type { Message } from '@vitalstream/bus';
import { free } from '@vitalstream/columns';
import { Catalogue } from '@vitalstream/declarations';
import { type FileEntry, Ledger, type Load } from '@vitalstream/ledger';
import { kindOf, LoadStore, seriesName } from '@vitalstream/loads';
import { type ChunkRef, type Heads, parseChunkKey } from '@vitalstream/messages';
import { WORKERS } from '@vitalstream/service';
import { meterRows, metrics } from '@vitalstream/telemetry';
import type { Workers } from '@vitalstream/workers';

/** Stores each chunk's columns and rejected rows, and then its receipt. */
@Injectable()
export class ChunkKeeper {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(WORKERS) private readonly workers: Workers,
  ) {}

  async keepBatch({ head, body }: Message<Heads['clean']>): Promise<void> {
    const awaited = await this.awaited(head);
    if (!awaited) return;
    const { load, chunk } = head;
    if ('refusal' in head) return this.loads.putReceipt(load, chunk, { failure: head.refusal, code: head.code });
    if (!body) throw new Error('The clean batch has no body.');
    const { dataset, table } = await this.catalogue.tableOf(head);
    // Its rows would lack what the load's revision promises. A cleaner of format 1 names none.
    if (head.revision !== awaited.revision) return this.loads.putReceipt(load, chunk, { outdated: true });
    const storage = { loads: this.loads, workers: this.workers, dataset };
    const { columns, blobs } = await kindOf(dataset, table).write(storage, table, body);
    await this.loads.putChunk(load, chunk, blobs);
    await this.loads.putReceipt(load, chunk, { tally: head.tally, columns });
    metrics.bytes.inc(
      { stage: 'stored' },
      Object.values(blobs).reduce((bytes, blob) => bytes + blob.length, 0),
    );
    meterRows('stored', head.table, head.tally);
    free([body, ...Object.values(blobs)]);
  }

  async keepRejects({ head, body }: Message<Heads['rejected']>): Promise<void> {
    if (!body) throw new Error('The list of rejected rows has no body.');
    if (await this.awaited(head)) await this.loads.putChunk(head.load, head.chunk, { [seriesName.rejects]: body });
  }

  /** A chunk that can never be handled fails its load. */
  async failLoad({ key, head }: Message<Heads['dead-letter']>): Promise<void> {
    const ref = parseChunkKey(key);
    if (!ref) return;
    const entries = await this.ledger.pending();
    if (!entries.some((entry) => awaitedIn(entry, ref))) return;
    const failure = `Chunk ${ref.chunk + 1} could not be handled by the ${head.group}: ${head.reason}`;
    await this.loads.putReceipt(ref.load, ref.chunk, { failure, code: 'failed' });
  }

  private async awaited(ref: ChunkRef): Promise<Load | undefined> {
    return awaitedIn(await this.ledger.get(ref.file), ref);
  }
}

/** The chunk's load, unless the chunk comes again after it was counted, or its file has moved on. */
function awaitedIn(entry: FileEntry | undefined, { load, chunk }: Omit<ChunkRef, 'file'>): Load | undefined {
  const loads = entry?.latest?.phase === 'reading' ? entry.latest.loads : [];
  return loads.find(({ id, chunks }) => id === load && chunk >= chunks);
}
