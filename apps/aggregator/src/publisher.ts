import { isDeepStrictEqual } from 'node:util';
import { Controller, Inject, type OnApplicationBootstrap } from '@nestjs/common';
import type { Bus, Message } from '@vitalstream/bus';
import { Catalogue, type Dataset, refOf } from '@vitalstream/declarations';
import { messageOf, Unavailable } from '@vitalstream/errors';
import {
  type FileEntry,
  type FileVersion,
  isPublished,
  Ledger,
  newId,
  sameLoads,
  sourcesOf,
} from '@vitalstream/ledger';
import { DataGone, Inventory } from '@vitalstream/loads';
import { type Heads, requestPublication, send } from '@vitalstream/messages';
import { defaultResults, type Manifest, NO_MANIFEST, type PublishedLoad } from '@vitalstream/results';
import { BUS, logFailure, OnMessage, Routines, SETTINGS, WORKERS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { Assembler, isOutdated, Publications } from '@vitalstream/snapshots';
import { fingerprintOf } from '@vitalstream/summaries';
import { log, metrics } from '@vitalstream/telemetry';
import type { Workers } from '@vitalstream/workers';
import { Admission } from './admission';

const UPGRADE_CHECK_MS = 60_000;
/** A data set takes two at most: one that runs, and one that waits for it. */
const REQUESTS_AT_ONCE = 10;

/** Brings a data set's publication in line with the ledger. Doing so twice, or on two replicas at once, is harmless. */
@Controller()
export class Publisher implements OnApplicationBootstrap {
  private readonly queues = new Map<string, { last: Promise<void>; waiting: boolean }>();
  /** For each data set, the loads of which the last snapshot could not be made. */
  private readonly failed = new Map<string, PublishedLoad[]>();

  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(Inventory) private readonly inventory: Inventory,
    @Inject(Assembler) private readonly assembler: Assembler,
    @Inject(Admission) private readonly admission: Admission,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(WORKERS) private readonly workers: Workers,
    @Inject(SETTINGS) private readonly settings: Settings,
    @Inject(Routines) private readonly routines: Routines,
  ) {}

  onApplicationBootstrap(): void {
    this.routines.every('looking for publications of an older release', UPGRADE_CHECK_MS, async () => {
      for (const dataset of this.catalogue.datasets) {
        const manifest = await this.publications.manifest((await this.publications.pointer(dataset.id)).id);
        if (isOutdated(dataset, manifest)) await requestPublication(this.bus, [dataset.id]);
      }
    });
  }

  /** One run at a time for each data set. A run that has not begun will see this change too, so none is queued behind it. */
  @OnMessage({ topic: 'publish', group: 'aggregator', concurrency: REQUESTS_AT_ONCE })
  async onChange({ head }: Message<Heads['publish']>): Promise<void> {
    const dataset = this.catalogue.dataset(head.dataset);
    const queue = this.queues.get(dataset.id) ?? { last: Promise.resolve(), waiting: false };
    this.queues.set(dataset.id, queue);
    if (queue.waiting) return;
    queue.waiting = true;
    const run = () => {
      queue.waiting = false;
      return this.catchUp(dataset);
    };
    await (queue.last = queue.last.then(run, run));
  }

  private async catchUp(dataset: Dataset): Promise<void> {
    const admitted: FileVersion[] = [];
    for (const entry of await this.ledger.list()) {
      const version = entry.latest;
      // A file of several data sets belongs to that of its first member.
      if (version?.phase !== 'sealed' || version.loads[0].dataset !== dataset.id) continue;
      const changed = await this.admission.decide(entry, version);
      if (!changed) continue;
      admitted.push(version);
      await requestPublication(
        this.bus,
        Object.keys(changed.unpublished).filter((id) => id !== dataset.id),
      );
    }
    while (!(await this.tryToPublish(dataset)));
    for (const version of admitted) await this.admission.tidyUp(version);
  }

  /** False if another replica moved the pointer first. It is read before the ledger, so it never moves back in time. */
  private async tryToPublish(dataset: Dataset): Promise<boolean> {
    const pointer = await this.publications.pointer(dataset.id);
    const entries = await this.ledger.list();
    const previous = await this.publications.manifest(pointer.id);
    const sources = sourcesOf(entries, dataset.id);
    const isStale = isOutdated(dataset, previous) || !sameLoads(sources, previous.sources);
    const waiting = entries.filter(({ unpublished }) => dataset.id in unpublished);
    if (!isStale && waiting.length === 0) return true;
    let manifest = previous;
    try {
      if (isStale) manifest = await this.writeSnapshot(dataset, previous, sources);
      this.failed.delete(dataset.id);
    } catch (error) {
      if (!this.failsAgain(dataset.id, sources, error)) throw error;
      await this.notePublishFailure(dataset.id, waiting, messageOf(error));
      // As an outage it would be retried for ever, and such messages would crowd out those of other data sets.
      throw error instanceof DataGone ? new Error(error.message) : error;
    }
    // Moving it to the same snapshot still fences off a slower replica that saw the ledger before these changes.
    if (!(await this.publications.move(dataset.id, pointer.stored, manifest))) return false;
    for (const entry of waiting) await this.markPublished(entry, dataset.id);
    if (isStale) {
      log.info({ dataset: dataset.id, version: manifest.version }, 'published');
      await send(this.bus, 'published', dataset.id, { dataset: dataset.id, version: manifest.version });
    }
    return true;
  }

  private async writeSnapshot(dataset: Dataset, previous: Manifest, sources: PublishedLoad[]): Promise<Manifest> {
    const stopTimer = metrics.publication.startTimer({ dataset: dataset.id });
    const frames = await this.assemble(dataset, previous, sources);
    const manifest: Manifest = {
      id: newId(),
      version: previous.version + 1,
      updatedAt: new Date().toISOString(),
      fingerprint: fingerprintOf(dataset),
      spec: dataset.spec?.hash,
      sources,
      demo: this.settings.demo || undefined,
    };
    const results = await this.workers
      .run(defaultResults, { dataset: refOf(dataset), manifest, frames })
      .catch((error: unknown) => {
        // The API works from the frames, so one analysis that fails must not hold up every file of its data set.
        logFailure(error, 'working out the default results', { dataset: dataset.id });
        return {};
      });
    await this.inventory.note({ kind: 'snapshot', id: manifest.id, dataset: dataset.id, version: manifest.version });
    await this.publications.write(manifest, frames, results);
    stopTimer();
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

  /** Whether the same loads have failed twice running, outages aside. */
  private failsAgain(dataset: string, sources: PublishedLoad[], error: unknown): boolean {
    if (error instanceof Unavailable && !(error instanceof DataGone)) return false;
    const before = this.failed.get(dataset);
    this.failed.set(dataset, sources);
    return before !== undefined && sameLoads(before, sources);
  }

  /** The files that wait are not refused, as another file may be at fault. */
  private async notePublishFailure(dataset: string, waiting: FileEntry[], reason: string): Promise<void> {
    for (const { name, unpublished } of waiting) {
      const publishFailure = { dataset, change: unpublished[dataset], reason };
      await this.ledger.update(name, (current) =>
        current.unpublished[dataset] === publishFailure.change &&
        !isDeepStrictEqual(current.publishFailure, publishFailure)
          ? { ...current, publishFailure }
          : undefined,
      );
    }
  }

  private async markPublished(seen: FileEntry, dataset: string): Promise<void> {
    const entry = await this.ledger.update(seen.name, (current) => {
      const { [dataset]: change, ...unpublished } = current.unpublished;
      return change === seen.unpublished[dataset] ? { ...current, unpublished, publishFailure: undefined } : undefined;
    });
    if (entry?.latest?.phase !== 'admitted' || !isPublished(entry)) return;
    const seconds = (Date.now() - entry.latest.droppedAt) / 1000;
    metrics.dropToPublished.observe(seconds);
    log.info({ file: entry.name, load: entry.latest.id, seconds }, 'published a file');
  }
}
