import { Inject, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { Catalogue, type Model } from '@vitalstream/declarations';
import { ownerId } from '@vitalstream/ledger';
import {
  basisOf,
  isRequested,
  isTraining,
  manifestFor,
  type ModelState,
  ModelStore,
  sameBasis,
} from '@vitalstream/model-store';
import type { Manifest } from '@vitalstream/results';
import { Routines, SETTINGS } from '@vitalstream/service';
import type { Settings } from '@vitalstream/settings';
import { Publications } from '@vitalstream/snapshots';
import { Trainer } from './trainer';
import { TrainingLease } from './training-lease';

const LOOK_MS = 1000;
/** Files tend to come several at a time. */
const SETTLE_MS = 5000;
const RETRY_FAULT_MS = 10 * 60_000;

function isOutdated(model: Model, { versions: [served], failure }: ModelState, manifest: Manifest, seed: number) {
  const basis = basisOf(model, manifest);
  if (failure) {
    return !sameBasis(failure.basis, basis) || (failure.kind === 'fault' && Date.now() - failure.at > RETRY_FAULT_MS);
  }
  if (served) return !sameBasis(served.basis, basis) || served.seed !== seed;
  return manifest.sources.some(({ table }) => table === model.table.name);
}

/** Decides when each model is trained. The store holds all that it acts on; messages only make it look sooner. */
@Injectable()
export class Scheduler implements OnApplicationBootstrap {
  private readonly owner: string;
  private readonly periodMs: number;
  /** When to see next whether a model's data has changed. */
  private readonly dueAt = new Map<Model, number>();
  private readonly busy = new Set<Model>();

  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(ModelStore) private readonly models: ModelStore,
    @Inject(Publications) private readonly publications: Publications,
    @Inject(Trainer) private readonly trainer: Trainer,
    @Inject(Routines) private readonly routines: Routines,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {
    this.owner = ownerId(settings);
    this.periodMs = settings.trainSeconds * 1000;
  }

  onApplicationBootstrap(): void {
    this.routines.every('looking for models to train', LOOK_MS, async () =>
      this.catalogue.models.forEach((model) => this.look(model)),
    );
  }

  lookNow(name: string): void {
    this.look(this.catalogue.model(name));
  }

  /** New rows wait for the period. A first model does not, and nor does one that rests on data that was taken out. */
  async notePublication(id: string): Promise<void> {
    if (this.periodMs === 0) return;
    for (const model of this.catalogue.models.filter(({ dataset }) => dataset.id === id)) {
      const [served] = (await this.models.state(model.name)).versions;
      const loads = new Set(basisOf(model, await manifestFor(model, this.publications)).loads);
      if (served?.basis.loads.every((load) => loads.has(load))) continue;
      this.dueAt.set(model, Math.min(this.dueAt.get(model) ?? 0, Date.now() + SETTLE_MS));
    }
  }

  private look(model: Model): void {
    if (this.busy.has(model) || this.routines.signal.aborted) return;
    this.busy.add(model);
    this.routines.spawn(`training ${model.name}`, () =>
      this.trainIfWanted(model).finally(() => this.busy.delete(model)),
    );
  }

  private async trainIfWanted(model: Model): Promise<void> {
    const isDue = this.periodMs > 0 && Date.now() >= (this.dueAt.get(model) ?? 0);
    // Set first, so that a publication from now on can bring it forward.
    if (isDue) this.dueAt.set(model, Date.now() + this.periodMs);
    let isSettled = false;
    try {
      const lease = await TrainingLease.take(this.models, model, this.owner, async (state) => {
        if (isRequested(state)) return true;
        return isDue && isOutdated(model, state, await manifestFor(model, this.publications), this.settings.trainSeed);
      });
      // Another replica's training may die, or rest on older data.
      isSettled = lease ? await this.trainer.run(lease) : !isDue || !isTraining(await this.models.state(model.name));
    } finally {
      if (isDue && !isSettled) this.dueAt.delete(model);
    }
  }
}
