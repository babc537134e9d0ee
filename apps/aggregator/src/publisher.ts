// Publishing brings a data set's snapshot in line with the ledger. The publisher reads the pointer, then the entries
// that are marked unpublished, writes a new snapshot from the last one and their changes, moves the pointer by
// compare-and-swap, and only then clears the marks. A crash leaves the marks, so the work is done again. A publisher
// that was overtaken finds the pointer moved, and starts afresh. So doing it twice, or on two replicas, is harmless.
import { isDeepStrictEqual } from 'node:util';
import { Inject, Injectable } from '@nestjs/common';
import type { Bus } from '@vitalstream/bus';
import { messageOf, Unavailable } from '@vitalstream/errors';
import { type FileEntry, isPublished, Ledger, sameSources, sourcesOf } from '@vitalstream/ledger';
import { DataGone } from '@vitalstream/loads';
import { requestPublication, send } from '@vitalstream/messages';
import { isOutdated, type PublishedLoad } from '@vitalstream/results';
import { BUS } from '@vitalstream/service';
import { isOfFormat1, Publications } from '@vitalstream/snapshots';
import { log, metrics } from '@vitalstream/telemetry';
import { RowPublisher } from './row-publisher';
import { ServedTables } from './served-tables';
import { SnapshotWriter } from './snapshot-writer';

@Injectable()
export class Publisher {
  /** For each data set, the loads of which the last snapshot could not be made. */
  private readonly failed = new Map<string, PublishedLoad[]>();

  constructor(
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(SnapshotWriter) private readonly writer: SnapshotWriter,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(ServedTables) private readonly tables: ServedTables,
    @Inject(RowPublisher) private readonly rows: RowPublisher,
  ) {}

  async publish(id: string): Promise<void> {
    while (!(await this.tryToPublish(id)));
  }

  /** False if another replica moved the pointer first. It is read before the ledger, so it never moves back in time. */
  private async tryToPublish(id: string): Promise<boolean> {
    const pointer = await this.publications.pointer(id);
    const waiting = await this.waitingIn(id);
    const previous = await this.publications.manifest(pointer.id);
    const counting =
      isOfFormat1(previous) || (await this.tables.leavesOut(previous))
        ? sourcesOf(await this.ledger.all(), id)
        : await this.ledger.sourcesAfter(id, previous.sources, waiting);
    const served = await this.tables.of(id, counting);
    // The file that the table waits for will ask again.
    if (!served) return true;
    const { dataset, sources } = served;
    const isStale = isOutdated(dataset, previous) || isOfFormat1(previous) || !sameSources(sources, previous.sources);
    if (!isStale && waiting.length === 0) return true;
    let manifest = previous;
    try {
      if (isStale) manifest = await this.writer.write(dataset, previous, sources, pointer.fence);
      this.failed.delete(id);
    } catch (error) {
      if (!this.failsAgain(id, sources, error)) throw error;
      await this.noteFailure(id, waiting, messageOf(error));
      // As an outage it would be retried for ever, and such messages would crowd out those of other data sets.
      throw error instanceof DataGone ? new Error(error.message) : error;
    }
    // Moving it to the same snapshot still fences off a slower replica that saw the ledger before these changes.
    if (!(await this.publications.move(id, pointer.stored, manifest))) return false;
    await this.rows.catchUp(dataset);
    for (const entry of waiting) await this.markPublished(entry, id);
    if (isStale) {
      log.info({ dataset: id, version: manifest.version }, 'published');
      await send(this.bus, 'published', id, { dataset: id, version: manifest.version });
    }
    return true;
  }

  /** The entries whose changes wait. A renamed file's old name is withdrawn first, so that one publication has both. */
  private async waitingIn(dataset: string): Promise<FileEntry[]> {
    const waiting = (await this.ledger.unpublished(dataset)).filter(({ unpublished }) => dataset in unpublished);
    for (const { latest, renamedFrom } of waiting) {
      const old =
        renamedFrom &&
        latest?.phase === 'admitted' &&
        (await this.ledger.withdraw(renamedFrom.name, renamedFrom.stamp));
      if (!old) continue;
      await requestPublication(
        this.bus,
        Object.keys(old.unpublished).filter((other) => other !== dataset),
      );
      return this.waitingIn(dataset);
    }
    return waiting;
  }

  /** Whether the same loads have failed twice running, outages aside. */
  private failsAgain(dataset: string, sources: PublishedLoad[], error: unknown): boolean {
    if (error instanceof Unavailable && !(error instanceof DataGone)) return false;
    const before = this.failed.get(dataset);
    this.failed.set(dataset, sources);
    return before !== undefined && sameSources(before, sources);
  }

  /** The files that wait are not refused, as another file may be at fault. */
  private async noteFailure(dataset: string, waiting: FileEntry[], reason: string): Promise<void> {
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
      if (change !== seen.unpublished[dataset]) return undefined;
      const isRenamed = seen.latest?.phase === 'admitted' && seen.latest.id === current.latest?.id;
      return {
        ...current,
        unpublished,
        publishFailure: undefined,
        renamedFrom: isRenamed ? undefined : current.renamedFrom,
      };
    });
    const version = entry?.latest;
    if (version?.phase !== 'admitted' || version.stale || !entry || !isPublished(entry)) return;
    const seconds = version.rereads || version.retries ? undefined : (Date.now() - version.droppedAt) / 1000;
    if (seconds !== undefined) metrics.dropToPublished.observe(seconds);
    log.info({ file: entry.name, load: version.id, seconds }, 'published a file');
  }
}
