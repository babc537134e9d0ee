import { Inject, Injectable } from '@nestjs/common';
import { messageOf, Unavailable } from '@vitalstream/errors';
import { Ledger } from '@vitalstream/ledger';
import { LoadStore, segmentsOf } from '@vitalstream/loads';
import { basisOf, holdsRemovedNames, isRequested, modelSources } from '@vitalstream/model-store';
import { columnsOf, type Shortage, type Trained } from '@vitalstream/models';
import { madeUpCautions, type Manifest, type Publication } from '@vitalstream/results';
import { logFailure, pause, Routines, SETTINGS, WORKERS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { Publications } from '@vitalstream/snapshots';
import { log, metrics } from '@vitalstream/telemetry';
import type { Threads } from '@vitalstream/workers';
import type { TrainingLease } from './training-lease';
import { Brake, trainOnThread } from './training-thread';

const WATCH_MS = 500;
/** Files that never stop coming must not keep a model stale for ever. */
const MAX_YIELD_MS = 5 * 60_000;
const BACKGROUND_NICENESS = 10;

/** Runs one training under a lease. Unless someone asked for it, it gives way: to other threads, and to loading files. */
@Injectable()
export class Trainer {
  constructor(
    @Inject(Publications) private readonly publications: Publications,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(Routines) private readonly routines: Routines,
    @Inject(WORKERS) private readonly workers: Threads,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  /** False if it was interrupted, and has yet to be done. */
  async run(lease: TrainingLease): Promise<boolean> {
    const interruption = new AbortController();
    const stop = () => interruption.abort();
    const brake = new Brake();
    brake.set(!isRequested(lease.taken));
    this.routines.signal.addEventListener('abort', stop);
    if (this.routines.signal.aborted) stop();
    const watching = this.watch(lease, brake, interruption);
    try {
      await brake.released(interruption.signal);
      await this.train(lease, await this.publications.current(lease.model.dataset), brake, interruption.signal);
      return true;
    } catch (error) {
      if (!interruption.signal.aborted) logFailure(error, 'training', { model: lease.model.name });
      await lease.release();
      return false;
    } finally {
      this.routines.signal.removeEventListener('abort', stop);
      stop();
      await watching;
    }
  }

  private async train(
    lease: TrainingLease,
    publication: Publication,
    brake: Brake,
    signal: AbortSignal,
  ): Promise<void> {
    const { model } = lease;
    const { manifest } = publication;
    const start = performance.now();
    try {
      const outcome = await trainOnThread(this.workers.entry, {
        model: model.name,
        seed: this.settings.trainSeed,
        snapshot: await this.publications.snapshot(manifest),
        parts: segmentsOf(this.loads, publication, model.table).map((segment) => () => segment.read(columnsOf(model))),
        niceness: isRequested(lease.taken) ? 0 : BACKGROUND_NICENESS,
        brake,
        signal,
      });
      if ('reason' in outcome) await this.reportShortage(lease, manifest, outcome);
      else await this.publish(lease, manifest, outcome, (performance.now() - start) / 1000);
    } catch (error) {
      if (signal.aborted || error instanceof Unavailable) throw error;
      logFailure(error, 'training', { model: model.name });
      metrics.trainings.inc({ model: model.name, outcome: 'failed' });
      const reason = `Training ${model.name} failed: ${messageOf(error)}`;
      await lease.fail({ kind: 'fault', basis: basisOf(model, manifest), reason });
    }
  }

  private async publish(lease: TrainingLease, manifest: Manifest, trained: Trained, seconds: number): Promise<void> {
    const { model } = lease;
    const files = [...new Set(modelSources(model, manifest).map(({ file }) => file))].sort();
    trained.report.notes.unshift(...madeUpCautions(manifest, modelSources(model, manifest)));
    await lease.publish(trained, basisOf(model, manifest), files, seconds);
    metrics.trainings.inc({ model: model.name, outcome: 'trained' });
    metrics.training.observe({ model: model.name }, seconds);
    log.info({ model: model.name, rows: trained.report.rows, seconds }, 'trained');
  }

  private reportShortage(lease: TrainingLease, manifest: Manifest, { rows, reason }: Shortage): Promise<void> {
    const { model, taken } = lease;
    const basis = basisOf(model, manifest);
    metrics.trainings.inc({ model: model.name, outcome: 'too_little_data' });
    log.info({ model: model.name, rows }, 'too little data to train');
    const isGone = taken.versions.some((each) => rows === 0 || holdsRemovedNames(model, each, basis));
    if (!isGone) return lease.fail({ kind: 'shortage', basis, reason });
    return lease.withdraw(basis, `Version ${taken.lastVersion} was withdrawn, as its data is gone. ${reason}`);
  }

  /** Renews the lease and works the brake, until the interruption. */
  private async watch(lease: TrainingLease, brake: Brake, interruption: AbortController): Promise<void> {
    const isBackground = !isRequested(lease.taken);
    for (let yielded = 0; !interruption.signal.aborted; await pause(WATCH_MS, interruption.signal)) {
      try {
        const state = await lease.renew();
        // A thread cannot get its priority back, so a request starts afresh, and on the latest data.
        if (!state || (isBackground && isRequested(state))) return interruption.abort();
        const yields = isBackground && yielded < MAX_YIELD_MS && (await this.isLoading());
        if (yields) yielded += WATCH_MS;
        brake.set(yields);
      } catch (error) {
        logFailure(error, 'renewing a lease to train', { model: lease.model.name });
      }
    }
  }

  private async isLoading(): Promise<boolean> {
    return (await this.ledger.unread()).length > 0 || (await this.ledger.unpublished()).length > 0;
  }
}
