import type { Row } from '@vitalstream/columns';
import type { Column } from '@vitalstream/declarations';
import type { StandardName } from '@vitalstream/statistics';
import type { Cautions } from '../cautions';
import type { Denominators } from '../denominators/denominators';
import type { Group } from '../groups';

export const PER = 100_000;

export interface RateOptions {
  standard: StandardName;
  method: 'exact' | 'wonder';
  /** The age before which years of life are lost. */
  before: number;
  /** A table of people, in place of the one that the deaths name. */
  population?: string;
}

export interface Context {
  options: RateOptions;
  denominators: Denominators;
  cautions: Cautions;
}

/** A measure that needs a population. */
export interface PopulationMeasure {
  columns: Record<string, Column>;
  /** The ages at which it tells deaths apart. Without them, it needs each death's own age. */
  edges?(options: RateOptions): readonly number[];
  /** A column that it leaves out is null, and it has said why in the cautions. */
  compute(group: Group, context: Context): Row | undefined;
}
