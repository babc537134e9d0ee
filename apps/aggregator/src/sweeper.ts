import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Catalogue, type Dataset, findTable } from '@vitalstream/declarations';
import { Ledger } from '@vitalstream/ledger';
import { Inventory, type InventoryItem, LoadStore, seriesName, wholeName } from '@vitalstream/loads';
import { MAX_CHUNKS_IN_FLIGHT } from '@vitalstream/messages';
import { Routines, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { Publications } from '@vitalstream/snapshots';
import { fingerprintOf, shardCount } from '@vitalstream/summaries';
import { upTo } from '@vitalstream/workers';

const MIN_SWEEP_MS = 500;
const MAX_SWEEP_MS = 60_000;

/** Removes the loads and snapshots that nothing has pointed to for a while. The wait lets readers in progress finish. */
@Injectable()
export class Sweeper implements OnApplicationBootstrap {
  private readonly retainMs: number;

  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Inventory) private readonly inventory: Inventory,
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(SETTINGS) settings: Settings,
    @Inject(Routines) private readonly routines: Routines,
  ) {
    this.retainMs = settings.retainSeconds * 1000;
  }

  onApplicationBootstrap(): void {
    this.routines.every('removing unused data', Math.min(MAX_SWEEP_MS, Math.max(MIN_SWEEP_MS, this.retainMs / 4)), () =>
      this.sweep(),
    );
  }

  /** Inventory, ledger and pointers are read in the order in which a load passes through them, so none slips between. */
  private async sweep(): Promise<void> {
    const inventory = await this.inventory.list();
    const entries = await this.ledger.list();
    const inLedger = entries
      .flatMap(({ latest, earlier }) => [...(latest?.loads ?? []), ...(earlier?.loads ?? [])])
      .map(({ id }) => id);
    for (const dataset of this.catalogue.datasets) {
      // A publisher may be working from the ledger as it was a moment ago.
      if (entries.some(({ unpublished }) => dataset.id in unpublished)) continue;
      const manifest = await this.publications.manifest((await this.publications.pointer(dataset.id)).id);
      const inUse = new Set([...inLedger, manifest.id, ...manifest.sources.map(({ load }) => load)]);
      for (const item of inventory) {
        const mayYetBePublished = item.kind === 'snapshot' && item.version > manifest.version;
        if (item.dataset === dataset.id && !inUse.has(item.id) && !mayYetBePublished) await this.retire(dataset, item);
      }
    }
  }

  private async retire(dataset: Dataset, item: InventoryItem): Promise<void> {
    if (item.idleSince === undefined) return this.inventory.note({ ...item, idleSince: Date.now() });
    if (Date.now() - item.idleSince < this.retainMs) return;
    if (item.kind === 'snapshot') await this.publications.remove(item.id);
    else await this.removeLoad(dataset, item);
    await this.inventory.forget(item);
  }

  private async removeLoad(
    dataset: Dataset,
    { id, table: name, fingerprint }: InventoryItem & { kind: 'load' },
  ): Promise<void> {
    const { table } = findTable([dataset], name);
    // Chunks that were in flight may have data and no receipt.
    const chunks = ((await this.loads.receipts(id)).at(-1)?.chunk ?? 0) + 1 + MAX_CHUNKS_IN_FLIGHT;
    const shards = upTo(table.key ? shardCount(dataset) : 0);
    const fingerprints = table.key ? [] : [...new Set([fingerprint, fingerprintOf(dataset)])];
    const columns = table.key ? [] : Object.keys(table.columns);
    await this.loads.removeSeries({ load: id, chunks }, [
      seriesName.rejects,
      ...shards.map(seriesName.shard),
      ...fingerprints.map(seriesName.summaries),
      ...columns.map(seriesName.column),
    ]);
    await this.loads.removeWholes(id, [...shards.map(wholeName.segment), ...fingerprints.map(wholeName.summaries)]);
    await this.loads.removeReceipts(id);
  }
}
