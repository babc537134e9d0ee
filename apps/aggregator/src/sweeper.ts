// The sweeper works through the inventory, which lists only what may be out of use, so it costs nothing for the files
// that stay. It judges each item alone: first by its file's entry, and then by the current manifest, which is the order
// in which a load passes through them. What neither needs can never be needed again. It is removed after
// `--retain-seconds`, which lets readers in progress finish.
import { setImmediate as endOfTurn } from 'node:timers/promises';
import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Catalogue } from '@vitalstream/declarations';
import { Unavailable } from '@vitalstream/errors';
import { Ledger, loadsOf, servingOf } from '@vitalstream/ledger';
import {
  Inventory,
  type InventoryItem,
  isLoadItem,
  kindOf,
  type LoadItem,
  LoadStore,
  type PublishedItem,
  seriesName,
} from '@vitalstream/loads';
import { MAX_CHUNKS_IN_FLIGHT } from '@vitalstream/messages';
import { logFailure, Routines, SETTINGS, WORKERS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { Publications } from '@vitalstream/snapshots';
import type { Workers } from '@vitalstream/workers';

const MIN_SWEEP_MS = 500;
const MAX_SWEEP_MS = 60_000;

@Injectable()
export class Sweeper implements OnApplicationBootstrap {
  private readonly retainMs: number;

  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Inventory) private readonly inventory: Inventory,
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(WORKERS) private readonly workers: Workers,
    @Inject(SETTINGS) settings: Settings,
    @Inject(Routines) private readonly routines: Routines,
  ) {
    this.retainMs = settings.retainSeconds * 1000;
  }

  onApplicationBootstrap(): void {
    const period = Math.min(MAX_SWEEP_MS, Math.max(MIN_SWEEP_MS, this.retainMs / 4));
    this.routines.every('removing unused data', period, () => this.sweep());
    this.routines.every("tidying the ledger's indexes", MAX_SWEEP_MS, () => this.ledger.removeOrphanedRows());
  }

  async sweep(): Promise<void> {
    for (const item of await this.inventory.list()) {
      // SQLite answers without a turn of the event loop, and a long sweep must not keep requests waiting.
      await endOfTurn();
      if (this.routines.signal.aborted) return;
      await this.look(item).catch((error: unknown) => {
        if (error instanceof Unavailable) throw error;
        // One item must not keep the others in the store.
        logFailure(error, 'removing unused data', { load: item.id });
      });
    }
  }

  private async look(item: InventoryItem): Promise<void> {
    if (item.idleSince === undefined) {
      const isNeeded = await (isLoadItem(item) ? this.needsLoad(item) : this.needsPublished(item));
      if (!isNeeded) await this.inventory.note({ ...item, idleSince: Date.now() });
      return;
    }
    // Joining chunks takes no row from a reader. It waits one sweep, so that it does not slow a load or a start.
    if (item.kind !== 'loose-chunks' && Date.now() - item.idleSince < this.retainMs) return;
    await (isLoadItem(item) ? this.sweepLoad(item) : this.removePublished(item));
    await this.inventory.forget(item);
  }

  private async needsLoad({ kind, id, file, dataset }: LoadItem): Promise<boolean> {
    const entry = file === undefined ? undefined : await this.ledger.get(file);
    const isRefused = entry?.latest?.phase === 'refused' && entry.latest.loads.some((load) => load.id === id);
    const isInLedger = entry !== undefined && loadsOf(entry).some((load) => load.id === id);
    if (kind === 'loose-chunks')
      return isInLedger && !servingOf(entry)?.loads.some((load) => load.id === id) && !isRefused;
    if (isInLedger) return !(isRefused && kind === 'refused-rows');
    // Until its file's change is published, a publisher may be working from the entry as it was.
    if (entry && dataset in entry.unpublished) return true;
    const { sources } = await this.publications.manifest((await this.publications.pointer(dataset)).id);
    return sources.some(({ load }) => load === id);
  }

  private async needsPublished({ id, dataset, fence }: PublishedItem): Promise<boolean> {
    const pointer = await this.publications.pointer(dataset);
    if (pointer.fence === fence || pointer.id === id) return true;
    const { base, merged = [] } = await this.publications.manifest(pointer.id);
    return base === id || merged.some((segment) => segment.id === id);
  }

  private async sweepLoad(item: LoadItem): Promise<void> {
    const { dataset, table } = await this.catalogue.tableOf(item);
    const [kind, storage] = [kindOf(dataset, table), { loads: this.loads, workers: this.workers, dataset }];
    if (item.kind === 'loose-chunks') {
      await this.loads.removeSeries({ load: item.id, chunks: item.chunks }, kind.spent(dataset, item));
      return kind.joinChunks(storage, item, this.routines.signal);
    }
    // Chunks that were in flight may have data and no receipt.
    const last = (await this.loads.receipts(item.id)).at(-1)?.chunk ?? 0;
    const chunks = Math.max(item.chunks, last + 1) + MAX_CHUNKS_IN_FLIGHT;
    await kind.remove(storage, table, { ...item, chunks });
    if (item.kind === 'refused-rows') return;
    await this.loads.removeSeries({ load: item.id, chunks }, [seriesName.rejects]);
    await this.loads.removeReceipts(item.id);
  }

  private removePublished({ kind, id, columns = [] }: PublishedItem): Promise<void> {
    if (kind === 'merged-segment') return this.loads.removeWholes(id, columns.map(seriesName.column));
    return kind === 'snapshot' ? this.publications.remove(id) : this.publications.manifests.removeBase(id);
  }
}
