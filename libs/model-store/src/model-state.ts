import type { Model } from '@vitalstream/declarations';
import type { Manifest, PublishedLoad } from '@vitalstream/results';

const KEPT_VERSIONS = 5;

/** What a training starts from. Equal bases and seeds give equal models. */
export interface Basis {
  revision: number;
  loads: string[];
}

export interface ModelVersion {
  /** Names its card and weights in the store. */
  id: string;
  version: number;
  basis: Basis;
  seed: number;
}

export interface TrainingFailure {
  basis: Basis;
  reason: string;
  /** A shortage of data lasts until the data changes, whereas a fault may pass. */
  kind: 'shortage' | 'fault';
  at: number;
}

/** All that is known of one model. It changes only by compare-and-swap. */
export interface ModelState {
  /** Newest first. The first is served. */
  versions: ModelVersion[];
  /** Numbers are never used twice, even after every version was withdrawn. */
  lastVersion: number;
  /** How many trainings were asked for, and how many of those requests a training has ended since. */
  requested: number;
  answered: number;
  /** Of the last training, if it failed. */
  failure?: TrainingFailure;
  /** The right to train. Its id is that of the version it will write, so that a crash leaves nothing unfindable. */
  lease?: { id: string; owner: string; until: number };
  /** Ids whose card and weights are still to be removed. */
  discarded: string[];
}

export const UNTRAINED: ModelState = { versions: [], lastVersion: 0, requested: 0, answered: 0, discarded: [] };

export function modelSources(model: Model, manifest: Manifest): PublishedLoad[] {
  return manifest.sources.filter(({ table }) => table === model.table.name || model.uses.includes(table));
}

export function basisOf(model: Model, manifest: Manifest): Basis {
  return { revision: model.revision, loads: modelSources(model, manifest).map(({ load }) => load) };
}

export const sameBasis = (a: Basis | undefined, b: Basis) =>
  a?.revision === b.revision && a.loads.join() === b.loads.join();

/** A personal model's weights hold names, so a version must not outlive a file that it was trained on. */
export const holdsRemovedNames = (model: Model, { basis }: ModelVersion, current: Basis) =>
  Boolean(model.personal) && basis.loads.some((load) => !current.loads.includes(load));

export const isRequested = (state: ModelState) => state.answered < state.requested;

export const isTraining = ({ lease }: ModelState) => lease !== undefined && lease.until >= Date.now();

/** Keeps only these versions, and discards the rest. */
export function keeping(state: ModelState, versions: ModelVersion[]): ModelState {
  const dropped = state.versions.filter((version) => !versions.includes(version));
  return { ...state, versions, discarded: [...state.discarded, ...dropped.map(({ id }) => id)] };
}

export function withVersion(state: ModelState, version: ModelVersion): ModelState {
  const kept = keeping(state, [version, ...state.versions].slice(0, KEPT_VERSIONS));
  return { ...kept, lastVersion: version.version, failure: undefined };
}
