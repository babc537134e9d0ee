import type { Candidate } from '@vitalstream/declarations';
import type { Counts, Design } from '../fitting/design';
import type { Weights } from '../fitting/fit';
import type { Vocabulary } from './vocabulary';

export interface Encoding {
  vocabulary: Vocabulary;
  /** Of all the examples, in that vocabulary. */
  design: Design;
  /** Changes fitted weights, in place, so that a feature that is unknown has an average effect. */
  centre?(weights: Weights): void;
}

/** A model's labelled rows, in an order that depends on nothing but their values. */
export interface Examples {
  /** Those of the model's classes that some row has. */
  classes: readonly string[];
  /** Each row's position in `classes`. */
  labels: Uint8Array;
  counts: Counts;
  /** The vocabulary and the scaling come from the rows of `part` alone. */
  encode(candidate: Candidate, part: Counts): Encoding;
}
