import type { Row } from '@vitalstream/columns';
import type { Result } from '@vitalstream/contract';
import { type Analysis, findModel, type Model, modelsOf } from '@vitalstream/declarations';
import { NotFound } from '@vitalstream/errors';
import type { Classifier, ServedCard } from '@vitalstream/models';
import { evaluate, type Manifest, type Publication, type Question } from '@vitalstream/results';
import { basisOf, isRequested, isTraining, type ModelState, type ModelVersion, sameBasis } from './model-state';
import type { ModelStore } from './model-store';

// Imported on first use, so that a command that needs no model does not pay for the library.
const library = () => import('@vitalstream/models');

export const isStale = (model: Model, { basis }: ModelVersion, manifest: Manifest) =>
  !sameBasis(basis, basisOf(model, manifest));

export const isUnderWay = (state: ModelState) => isTraining(state) || isRequested(state);

/** Why the last training failed, unless the data has changed since. */
function errorOf(model: Model, { failure }: ModelState, manifest: Manifest): string | null {
  return failure && sameBasis(failure.basis, basisOf(model, manifest)) ? failure.reason : null;
}

export function whyUntrained(model: Model, state: ModelState, manifest: Manifest): string {
  const error = errorOf(model, state, manifest);
  if (error) return error;
  if (!manifest.sources.some(({ table }) => table === model.table.name)) {
    return `The model ${model.name} needs a file of ${model.table.name}, and none is loaded.`;
  }
  if (isUnderWay(state)) return `The model ${model.name} is being trained.`;
  return `The model ${model.name} has not been trained yet. To train it now, run: vitalstream train ${model.name}`;
}

export interface Evaluator {
  /** Changes when the same question of the same publication may get another answer. */
  key: string;
  evaluate(question: Omit<Question, 'model'>): Result;
}

/** The reading side of the models. The state is read each time, and weights only when another version is served. */
export class ServedModels {
  private readonly opened = new Map<string, { id: string; classifier: Classifier }>();

  constructor(private readonly models: ModelStore) {}

  /** Of the served version, or of an earlier one. */
  async card(model: Model, state: ModelState, manifest: Manifest, version?: number): Promise<ServedCard> {
    const served = this.servedIn(model, state, manifest);
    const versions = state.versions.map((each) => each.version);
    const wanted = version === undefined ? served : state.versions[versions.indexOf(version)];
    if (!wanted) throw new NotFound(`${model.name} has no version ${version}. Those kept are ${versions.join(', ')}.`);
    const error = errorOf(model, state, manifest);
    const settled = error ? 'failed' : isStale(model, wanted, manifest) ? 'stale' : 'current';
    return {
      ...(await this.models.card(wanted.id)),
      status: isUnderWay(state) ? 'training' : settled,
      error,
      versions,
    };
  }

  async classifier(model: Model, manifest: Manifest): Promise<{ version: number; classifier: Classifier }> {
    const served = this.servedIn(model, await this.models.state(model.name), manifest);
    return { version: served.version, classifier: await this.open(model, served) };
  }

  /** Answers an analysis with the served version of the model that it names, if it names one. */
  async evaluator(analysis: Analysis, publication: Publication): Promise<Evaluator> {
    if (!analysis.model) return { key: '', evaluate: (question) => evaluate(analysis, publication, question) };
    const model = findModel(modelsOf(publication.dataset), analysis.model);
    const state = await this.models.state(model.name);
    const served = state.versions.at(0);
    const classifier = served && (await this.open(model, served));
    const predictor = classifier && {
      version: served.version,
      predict: (records: readonly Row[]) => records.map((record) => classifier.predict(record, publication)),
    };
    const notes = [
      served && isStale(model, served, publication.manifest)
        ? `Version ${served.version} of the model ${model.name} was trained on other files than are loaded now.`
        : null,
      errorOf(model, state, publication.manifest),
    ].filter((note) => note !== null);
    return {
      key: [served?.id, ...notes].join(' '),
      evaluate(question) {
        const result = evaluate(analysis, publication, { ...question, model: predictor });
        return { ...result, notes: [...result.notes, ...notes] };
      },
    };
  }

  private servedIn(model: Model, state: ModelState, manifest: Manifest): ModelVersion {
    if (state.versions.length === 0) throw new NotFound(whyUntrained(model, state, manifest));
    return state.versions[0];
  }

  private async open(model: Model, { id }: ModelVersion): Promise<Classifier> {
    const opened = this.opened.get(model.name);
    if (opened?.id === id) return opened.classifier;
    const classifier = new (await library()).Classifier(model, await this.models.fitted(id));
    this.opened.set(model.name, { id, classifier });
    return classifier;
  }
}
