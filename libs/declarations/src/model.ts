import type { Row, Value } from '@vitalstream/columns';
import type { Tables } from './column';
import type { Dataset } from './dataset';
import type { Table } from './table';

export type FittingMethod = 'logistic' | 'svm';

/**
 * With a `value`, an indicator that `name` has that value; its `amount` is 1 unless given. Without one, a measure of
 * that `amount`, which is standardised. A record that lacks a measure is taken to have the mean.
 */
export interface Feature {
  name: string;
  value?: Value;
  amount?: number;
}

interface Approach {
  id: string;
  title: string;
  method: FittingMethod;
  /** Of half the squared weights, against the summed loss. scikit-learn's `C` is its inverse. */
  penalty: number;
}

/** An indicator for each value of some columns. Rows are packed into a few bytes, so there may be many millions. */
export interface OneHotCandidate extends Approach {
  columns: readonly string[];
}

/** Features computed from each record, for tables of thousands of rows. No feature may come twice for one record. */
export interface ComputedCandidate extends Approach {
  features(record: Row, tables: Tables): Feature[];
}

export type Candidate = OneHotCandidate | ComputedCandidate;

/** A classifier, as its data set declares it. */
export interface DeclaredModel {
  name: string;
  title: string;
  description: string;
  unfitFor: string;
  /** Raise it when a release changes the features or the candidates, and the model is retrained. */
  revision: number;
  table: Table;
  /** Reference tables that the features use when they are loaded. */
  uses: readonly string[];
  target: string;
  /** The values of the target to tell apart. Rows with any other are left out. */
  classes: readonly string[];
  /** The columns that the candidates read. */
  inputs: readonly string[];
  candidates: readonly OneHotCandidate[] | readonly ComputedCandidate[];
  /** Whether its features hold names, and so need the token. */
  personal?: boolean;
}

/** A model, with the data set that declares it. */
export interface Model extends DeclaredModel {
  dataset: Dataset;
}
