import { Inject, Injectable } from '@nestjs/common';
import { type Dataset, refOf } from '@vitalstream/declarations';
import { newId } from '@vitalstream/ledger';
import { DataGone, Inventory, kindOf, LoadStore, type PublishedItem } from '@vitalstream/loads';
import {
  abridge,
  defaultResults,
  type Manifest,
  type MergedSegment,
  NO_MANIFEST,
  type PublishedLoad,
} from '@vitalstream/results';
import { logFailure, SETTINGS, WORKERS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { Assembler, Publications } from '@vitalstream/snapshots';
import { fingerprintOf } from '@vitalstream/summaries';
import { metrics } from '@vitalstream/telemetry';
import type { Workers } from '@vitalstream/workers';

/** Writes all that a new snapshot is made of. Nothing counts of it until the publisher moves the pointer. */
@Injectable()
export class SnapshotWriter {
  constructor(
    @Inject(Publications) private readonly publications: Publications,
    @Inject(Inventory) private readonly inventory: Inventory,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(Assembler) private readonly assembler: Assembler,
    @Inject(WORKERS) private readonly workers: Workers,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** `fence` is that of the pointer to `previous`. */
  async write(dataset: Dataset, previous: Manifest, sources: PublishedLoad[], fence: string): Promise<Manifest> {
    const stopTimer = metrics.publication.startTimer({ dataset: dataset.id });
    const items: PublishedItem[] = [];
    try {
      const manifest = await this.writeParts(dataset, previous, sources, (item) => {
        items.push({ ...item, dataset: dataset.id });
        return this.inventory.note({ ...item, dataset: dataset.id, fence });
      });
      stopTimer();
      return manifest;
    } catch (error) {
      // Without their fence the sweeper takes them now. Otherwise each failed try would stay until one succeeds.
      await this.inventory.note(...items).catch(() => {});
      throw error;
    }
  }

  /** `note` hears of each part before it is written. */
  private async writeParts(
    dataset: Dataset,
    previous: Manifest,
    sources: PublishedLoad[],
    note: (item: Omit<PublishedItem, 'dataset'>) => Promise<void>,
  ): Promise<Manifest> {
    const frames = await this.assemble(dataset, previous, sources);
    const manifest: Manifest = {
      id: newId(),
      version: previous.version + 1,
      updatedAt: new Date().toISOString(),
      fingerprint: fingerprintOf(dataset),
      spec: dataset.spec?.hash,
      sources,
      merged: [],
      base: previous.base,
      demo: this.settings.demo || undefined,
    };
    const storage = { loads: this.loads, workers: this.workers, dataset };
    const noteSegment = ({ id, columns }: MergedSegment) => note({ kind: 'merged-segment', id, columns });
    for (const table of dataset.tables)
      manifest.merged?.push(...(await kindOf(dataset, table).merge(storage, table, previous, sources, noteSegment)));
    const results = await this.resultsOf(dataset, manifest, frames);
    await note({ kind: 'snapshot', id: manifest.id });
    await this.publications.write(manifest, frames, results, (id) => note({ kind: 'manifest-base', id }));
    return manifest;
  }

  private async assemble(dataset: Dataset, previous: Manifest, sources: PublishedLoad[]): Promise<Uint8Array> {
    try {
      return await this.assembler.assemble(dataset, await this.publications.snapshot(previous), sources);
    } catch (error) {
      if (!(error instanceof DataGone)) throw error;
      // A file whose data the store has lost cannot be subtracted, but deleting or replacing it must still work.
      return this.assembler.assemble(dataset, { manifest: NO_MANIFEST }, sources);
    }
  }

  private resultsOf(dataset: Dataset, manifest: Manifest, frames: Uint8Array): Promise<Record<string, string>> {
    return this.workers
      .run(defaultResults, { dataset: refOf(dataset), ...abridge(manifest), frames })
      .catch((error: unknown) => {
        // The API works from the frames, so one analysis that fails must not hold up every file of its data set.
        logFailure(error, 'working out the default results', { dataset: dataset.id });
        return {};
      });
  }
}
