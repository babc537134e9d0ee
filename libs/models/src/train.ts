import type { Candidate, Model, Tables } from '@vitalstream/declarations';
import type { Metrics, Report } from './card';
import type { Examples } from './encoding/examples';
import { calibrateScores, calibrateWeights, type Calibration, fitCalibration } from './fitting/calibration';
import type { Counts } from './fitting/design';
import { fit, joinScored, score, type Scored, totalOf } from './fitting/fit';
import { lossOf } from './fitting/losses';
import { measure } from './metrics';
import type { Fitted } from './predict';
import { describeClasses, describeInputs, notesOn, weightiestFeatures } from './report';
import { draw, foldsOf, rowsByClass, seededRandom, without } from './split';

const TEST_SHARE = 0.3;
const FOLDS = 5;
/** With this many training rows, one fold already tells the candidates apart. */
const ONE_FOLD_FROM = 100_000;
const MIN_ROWS = 50;
const MIN_CLASS_ROWS = 10;

export interface TrainingOptions {
  tables: Tables;
  seed: number;
  /** Called before each pass over the rows. It may block, to let other work go first. */
  pause?(): void;
}

export interface Trained {
  report: Report;
  fitted: Fitted;
}

/** Too little data to train on. */
export interface Shortage {
  rows: number;
  reason: string;
}

interface Trial {
  candidate: Candidate;
  calibration?: Calibration;
  features: number;
  validation: Metrics;
  test: Metrics;
}

function shortageOf(model: Model, { classes, labels, counts }: Examples): Shortage | undefined {
  const byClass = rowsByClass(labels, counts, classes.length);
  const rows = totalOf(counts);
  if (rows >= MIN_ROWS && byClass.filter((own) => own >= MIN_CLASS_ROWS).length >= 2) return undefined;
  const found = classes.map((label, at) => `${byClass[at]} of ${label}`).join(', ') || 'none';
  const reason =
    `Too little data to train ${model.name}: it needs at least ${MIN_ROWS} rows of ${model.table.name} whose ` +
    `${model.target} is one of ${model.classes.join(', ')}, with ${MIN_CLASS_ROWS} in each of two classes. ` +
    `The loaded files have ${found}.`;
  return { rows, reason };
}

class Training {
  constructor(
    private readonly examples: Examples,
    private readonly pause?: () => void,
  ) {}

  fit(candidate: Candidate, counts: Counts, calibration?: Calibration) {
    const { classes, labels } = this.examples;
    const { vocabulary, design, centre } = this.examples.encode(candidate, counts);
    const loss = lossOf(candidate.method, classes.length);
    const raw = fit({ design, labels, counts, loss, penalty: candidate.penalty, pause: this.pause });
    centre?.(raw);
    const weights = calibration ? calibrateWeights(raw, calibration) : raw;
    return { terms: vocabulary.terms, weights, score: (part: Counts) => score(design, weights, labels, part) };
  }

  /** For each candidate, the scores of training rows under weights that were fitted without them. */
  crossValidate(candidates: readonly Candidate[], training: Counts, folds: Iterable<Counts>): Scored[] {
    const scored = candidates.map((): Scored[] => []);
    for (const fold of folds) {
      const rest = without(training, fold);
      candidates.forEach((candidate, at) => scored[at].push(this.fit(candidate, rest).score(fold)));
      if (totalOf(training) >= ONE_FOLD_FROM) break;
    }
    return scored.map(joinScored);
  }
}

const headlineOf = ({ accuracy, macro_f1, log_loss, auc }: Metrics) => ({ accuracy, macro_f1, log_loss, auc });

/**
 * Holds out the test rows, chooses a candidate on folds of the rest, measures every candidate on the test rows, and
 * refits the chosen one on all rows.
 */
export function train(model: Model, examples: Examples, options: TrainingOptions): Trained | Shortage {
  const shortage = shortageOf(model, examples);
  if (shortage) return shortage;

  const { tables, seed } = options;
  const { classes, labels, counts } = examples;
  const random = seededRandom(seed);
  const test = draw(labels, counts, classes.length, TEST_SHARE, random);
  const training = without(counts, test);
  const trainingRows = rowsByClass(labels, training, classes.length);

  const work = new Training(examples, options.pause);
  const folds = foldsOf(labels, training, classes.length, FOLDS, random);
  const trials = work.crossValidate(model.candidates, training, folds).map((scored, at): Trial => {
    const candidate = model.candidates[at];
    const calibration = candidate.method === 'svm' ? fitCalibration(scored) : undefined;
    const onTraining = work.fit(candidate, training, calibration);
    return {
      candidate,
      calibration,
      features: onTraining.terms.length,
      validation: measure(calibration ? calibrateScores(scored, calibration) : scored, classes, trainingRows),
      test: measure(onTraining.score(test), classes, trainingRows),
    };
  });
  const chosen = trials.reduce((best, trial) => (trial.validation.log_loss < best.validation.log_loss ? trial : best));

  const { terms, weights } = work.fit(chosen.candidate, counts, chosen.calibration);
  const fitted = { candidate: chosen.candidate.id, classes, terms, weights: weights.map((own) => [...own]) };
  const rows = totalOf(counts);
  const report: Report = {
    name: model.name,
    title: model.title,
    description: model.description,
    unfitFor: model.unfitFor,
    seed,
    rows,
    split: { training: totalOf(training), test: totalOf(test) },
    classes: describeClasses(model, examples, tables),
    metrics: chosen.test,
    candidates: trials.map(({ candidate: { id, title, method }, ...trial }) => ({
      id,
      title,
      method,
      features: trial.features,
      chosen: id === chosen.candidate.id,
      validation: headlineOf(trial.validation),
      metrics: headlineOf(trial.test),
    })),
    features: weightiestFeatures(model, fitted, rows, tables),
    inputs: describeInputs(model, fitted, tables),
    notes: notesOn(model, classes, chosen.test, tables),
  };
  return { report, fitted };
}
