import { sum } from './describe';
import { type Estimate, plusOrMinus } from './estimate';
import { gammaBound, ROUNDED_Z_95 } from './quantiles';
import { type AdjustedRate, adjustedRate, crudeRate, type Stratum } from './rates';

/** From this many deaths, CDC WONDER takes the normal interval. */
const MANY = 100;

const round = (value: number, decimals: number) => Math.round(value * 10 ** decimals) / 10 ** decimals;

/** NCHS prints the exact bounds for each small count as factors of the rate, with five decimals. */
const byFactors = (value: number, events: number): Estimate => ({
  value,
  lower: value * round(gammaBound('lower', events) / events, 5),
  upper: value * round(gammaBound('upper', events + 1) / events, 5),
});

/** The crude rate with CDC WONDER's interval. A rate of 0 has no factors, and keeps the exact interval. */
export function wonderCrudeRate(events: number, population: number, per: number): Estimate {
  if (events === 0) return crudeRate(events, population, per);
  const value = (events * per) / population;
  return events < MANY ? byFactors(value, events) : plusOrMinus(value, (ROUNDED_Z_95 * value) / Math.sqrt(events));
}

/** The adjusted rate as CDC WONDER has it, which rounds each stratum's rate to one decimal first. */
export function wonderAdjustedRate(strata: readonly Stratum[], per: number): AdjustedRate {
  const standardTotal = sum(strata.map(({ standard }) => standard));
  const parts = strata.map(
    ({ events, population, standard }) => (standard / standardTotal) * round((events * per) / population, 1),
  );
  const value = sum(parts);
  if (value === 0) return { value, se: 0, lower: 0, upper: adjustedRate(strata, per).upper };
  const se = Math.sqrt(sum(strata.map(({ events }, at) => (events > 0 ? parts[at] ** 2 / events : 0))));
  const isMany = sum(strata.map(({ events }) => events)) >= MANY;
  // Fractions of a death can make the equivalent count round to 0.
  const equivalent = Math.max(1, Math.round((value / se) ** 2));
  const estimate = isMany ? plusOrMinus(value, ROUNDED_Z_95 * se) : byFactors(value, equivalent);
  return { ...estimate, lower: Math.max(0, estimate.lower), se };
}
