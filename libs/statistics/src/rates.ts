import { sum } from './describe';
import type { Estimate } from './estimate';
import { gammaBound } from './quantiles';

/** Events for every `per` people, with the exact Poisson (Garwood) interval. */
export function crudeRate(events: number, population: number, per: number): Estimate {
  const scale = per / population;
  return {
    value: events * scale,
    lower: gammaBound('lower', events) * scale,
    upper: gammaBound('upper', events + 1) * scale,
  };
}

export interface Stratum {
  events: number;
  population: number;
  /** Its size in the standard population. */
  standard: number;
}

export interface AdjustedRate extends Estimate {
  se: number;
}

/** The directly standardised rate for every `per` people, with the Fay–Feuer gamma interval. */
export function adjustedRate(strata: readonly Stratum[], per: number): AdjustedRate {
  const standardTotal = sum(strata.map(({ standard }) => standard));
  const weights = strata.map(({ standard, population }) => (standard / standardTotal) * (per / population));
  const value = sum(strata.map(({ events }, at) => events * weights[at]));
  const variance = sum(strata.map(({ events }, at) => events * weights[at] ** 2));
  const heaviest = Math.max(...weights);
  const bound = (end: 'lower' | 'upper', mean: number, spread: number) =>
    mean === 0 ? 0 : (gammaBound(end, mean ** 2 / spread) * spread) / mean;
  return {
    value,
    se: Math.sqrt(variance),
    lower: bound('lower', value, variance),
    upper: bound('upper', value + heaviest, variance + heaviest ** 2),
  };
}
