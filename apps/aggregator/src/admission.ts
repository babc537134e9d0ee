import { Inject, Injectable } from '@nestjs/common';
import type { Bus } from '@vitalstream/bus';
import { warningsFor } from '@vitalstream/cleaning';
import { Catalogue } from '@vitalstream/declarations';
import { Unavailable } from '@vitalstream/errors';
import {
  admitted,
  type FileEntry,
  type FileVersion,
  judge,
  Ledger,
  type Load,
  publishedLoadOf,
  refuse,
} from '@vitalstream/ledger';
import { DataGone, kindOf, LoadStore } from '@vitalstream/loads';
import { requestPublication } from '@vitalstream/messages';
import { BUS, WORKERS } from '@vitalstream/service';
import { log, meterRows, metrics } from '@vitalstream/telemetry';
import { mapLimited, type Workers } from '@vitalstream/workers';

/** Judges a file whose chunks are all stored, and lets it count, whole, or refuses it. */
@Injectable()
export class Admission {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(WORKERS) private readonly workers: Workers,
  ) {}

  /** Decides on each sealed file whose first member is of this data set, and returns the loads that it admitted. */
  async decideAll(dataset: string): Promise<Load[]> {
    const loads: Load[] = [];
    for (const entry of await this.ledger.unpublished(dataset)) {
      const version = entry.latest;
      if (version?.phase !== 'sealed' || version.loads[0].dataset !== dataset) continue;
      const changed = await this.decide(entry, version);
      if (!changed) continue;
      loads.push(...version.loads);
      this.count(entry.name, version);
      await requestPublication(
        this.bus,
        Object.keys(changed.unpublished).filter((other) => other !== dataset),
      );
    }
    return loads;
  }

  /** What each chunk gave is spent once the load has it in one piece. After a crash, the sweeper sees to it. */
  async removeSpentChunks(loads: readonly Load[]): Promise<void> {
    for (const load of loads) {
      const { dataset, table } = await this.catalogue.tableOf(load);
      await this.loads.removeSeries(
        { load: load.id, chunks: load.chunks },
        kindOf(dataset, table).spent(dataset, load),
      );
    }
  }

  /** Returns the entry if this call admitted the file. */
  private async decide({ name, earlier }: FileEntry, version: FileVersion): Promise<FileEntry | undefined> {
    let loads: Load[];
    try {
      await judge(this.catalogue, await this.countCrash(name, version), earlier);
      loads = await mapLimited(version.loads, 1, (load) => this.compact(name, version, load));
    } catch (error) {
      if (error instanceof DataGone) {
        // Either another replica was first, and this changes nothing, or the store lost its last writes in a crash.
        if (await this.ledger.readAgain(name, version))
          log.warn({ file: name, load: version.id }, 'the store lacks chunks of a file, which will be read again');
      } else if (error instanceof Unavailable) throw error;
      else await refuse(this.ledger, name, version, error);
      return undefined;
    }
    return this.ledger.advance(name, version, (sealed, entry) => admitted(entry, sealed, loads));
  }

  /** A version that was sealed before this process began may be what ended the last one. */
  private async countCrash(name: string, version: FileVersion): Promise<FileVersion> {
    if (version.progressedAt >= performance.timeOrigin) return version;
    const latest = { ...version, crashes: (version.crashes ?? 0) + 1, progressedAt: Date.now() };
    await this.ledger.advance(name, version, (_, entry) => ({ ...entry, latest }));
    return latest;
  }

  private async compact(file: string, version: FileVersion, load: Load): Promise<Load> {
    const { dataset, table } = await this.catalogue.tableOf(load);
    const receipts = await this.loads.receipts(load.id);
    if (receipts.filter(({ receipt }) => 'tally' in receipt).length < load.chunks) throw new DataGone();
    const storage = { loads: this.loads, workers: this.workers, dataset };
    const found = await kindOf(dataset, table).compact(storage, table, publishedLoadOf(file, version, load));
    return { ...load, ...found, warnings: [...load.warnings, ...warningsFor(table, load.tally), ...found.warnings] };
  }

  private count(file: string, { id, loads }: FileVersion): void {
    metrics.filesSettled.inc({ outcome: 'admitted' });
    for (const { table, tally } of loads) {
      meterRows('admitted', table, tally);
      for (const [column, { count }] of Object.entries(tally.unusable))
        metrics.unusableValues.inc({ table, column }, count);
    }
    log.info({ file, load: id, rows: loads.reduce((rows, { tally }) => rows + tally.accepted, 0) }, 'admitted a file');
  }
}
