import type { Model } from '@vitalstream/declarations';
import { newId } from '@vitalstream/ledger';
import {
  type Basis,
  holdsRemovedNames,
  isTraining,
  keeping,
  type ModelState,
  type ModelStore,
  type TrainingFailure,
  withVersion,
} from '@vitalstream/model-store';
import type { Trained } from '@vitalstream/models';

const LEASE_MS = 10_000;

/** One trainer's right to train one model. Once it has been taken over, nothing done through it has any effect. */
export class TrainingLease {
  private constructor(
    private readonly models: ModelStore,
    readonly model: Model,
    private readonly id: string,
    /** The state when it was taken. */
    readonly taken: ModelState,
  ) {}

  /** `isWanted` is asked of the very state that is swapped, so that two replicas never do the same work in turn. */
  static async take(
    models: ModelStore,
    model: Model,
    owner: string,
    isWanted: (state: ModelState) => Promise<boolean>,
  ): Promise<TrainingLease | undefined> {
    const id = newId();
    const taken = await models.update(model.name, async (state) => {
      if ((isTraining(state) && state.lease?.owner !== owner) || !(await isWanted(state))) return undefined;
      const discarded = state.lease ? [...state.discarded, state.lease.id] : state.discarded;
      return { ...state, discarded, lease: { id, owner, until: Date.now() + LEASE_MS } };
    });
    return taken && new TrainingLease(models, model, id, taken);
  }

  /** The state as it is now, or undefined if the lease is lost. */
  renew(): Promise<ModelState | undefined> {
    return this.change((state) => ({
      ...state,
      lease: state.lease && { ...state.lease, until: Date.now() + LEASE_MS },
    }));
  }

  /** Stores the next version, and serves it. */
  async publish({ report, fitted }: Trained, basis: Basis, sources: string[], trainingSeconds: number): Promise<void> {
    const version = this.taken.lastVersion + 1;
    const card = { ...report, version, trainedAt: new Date().toISOString(), trainingSeconds, sources };
    await this.models.write(this.id, card, fitted);
    const isServed = await this.end((state) => {
      const earlier = state.versions.filter((each) => !holdsRemovedNames(this.model, each, basis));
      return withVersion(keeping(state, earlier), { id: this.id, version, basis, seed: report.seed });
    });
    if (!isServed) await this.models.removeDiscarded(this.model.name, [this.id]);
  }

  /** The last version goes on serving. */
  async fail(failure: Omit<TrainingFailure, 'at'>): Promise<void> {
    await this.end((state) => ({
      ...state,
      failure: { ...failure, at: Date.now() },
      discarded: [...state.discarded, this.id],
    }));
  }

  /** Stops serving the model, and removes its versions. */
  async withdraw(basis: Basis, reason: string): Promise<void> {
    await this.end((state) => ({
      ...keeping(state, []),
      failure: { kind: 'shortage', basis, reason, at: Date.now() },
    }));
  }

  /** Lets any trainer start again at once. */
  async release(): Promise<void> {
    await this.giveUp((state) => ({ ...state, discarded: [...state.discarded, this.id] }));
  }

  private end(outcome: (state: ModelState) => ModelState): Promise<boolean> {
    return this.giveUp((state) => ({ ...outcome(state), answered: this.taken.requested }));
  }

  /** False if the lease was lost already. */
  private async giveUp(lastChange: (state: ModelState) => ModelState): Promise<boolean> {
    const left = await this.change((state) => ({ ...lastChange(state), lease: undefined }));
    if (left) await this.models.removeDiscarded(this.model.name, left.discarded);
    return left !== undefined;
  }

  private change(change: (state: ModelState) => ModelState): Promise<ModelState | undefined> {
    return this.models.update(this.model.name, (state) => (state.lease?.id === this.id ? change(state) : undefined));
  }
}
