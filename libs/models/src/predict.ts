import type { Row } from '@vitalstream/columns';
import type { Candidate, Model, Prediction, Tables } from '@vitalstream/declarations';
import { type Cells, type Term, Vocabulary } from './encoding/vocabulary';
import { likeliest, probabilitiesOf } from './fitting/losses';
import { featuresOf } from './candidates';

/** All that prediction needs of a training, as JSON. */
export interface Fitted {
  candidate: string;
  classes: readonly string[];
  terms: readonly Term[];
  /** For each output, the intercept and then a weight for each term. */
  weights: number[][];
}

export class Classifier {
  private readonly candidate: Candidate;
  private readonly vocabulary: Vocabulary;

  constructor(
    readonly model: Model,
    readonly fitted: Fitted,
  ) {
    const candidate = model.candidates.find(({ id }) => id === fitted.candidate);
    if (!candidate) throw new Error(`This release has no candidate ${fitted.candidate} of ${model.name}: retrain it.`);
    this.candidate = candidate;
    this.vocabulary = new Vocabulary(fitted.terms);
  }

  encode(record: Row, tables: Tables): Cells {
    return this.vocabulary.encode(featuresOf(this.candidate, record, tables));
  }

  /** The record holds clean values, as the table does. */
  predict(record: Row, tables: Tables): Prediction {
    const { classes, weights } = this.fitted;
    const cells = this.encode(record, tables);
    const probabilities = probabilitiesOf(
      weights.map((own) => cells.reduce((sum, [column, amount]) => sum + own[column] * amount, own[0])),
    );
    return {
      label: classes[likeliest(probabilities)],
      probabilities: Object.fromEntries(classes.map((label, at) => [label, probabilities[at]])),
    };
  }
}
