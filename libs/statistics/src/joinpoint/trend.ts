import { sum } from '../describe';
import type { LooseEstimate } from '../estimate';
import { studentBound, Z_95 } from '../quantiles';
import { chooseJoinpoints } from './permutation-test';
import { JoinpointSearch } from './search';

export interface Observation {
  year: number;
  /** Positive. */
  value: number;
  /** 1 over the variance of the value's logarithm. */
  weight: number;
}

export interface Trend {
  /** Each with its annual percent change. */
  segments: { from: number; to: number; apc: LooseEstimate }[];
  /** The average annual percent change of the whole series. */
  aapc: LooseEstimate;
  /** The broken line's value in each observed year. */
  fitted: number[];
}

/** Either how many joinpoints there are, or the most that the permutation test may choose. */
export type Joinpoints = { exactly: number } | { atMost: number };

export const defaultMostJoinpoints = (years: number): number => Math.max(0, Math.min(3, Math.floor((years - 2) / 5)));

/** A straight line of its own through some years: the weighted spread of the years, and the squares that it leaves. */
function separateLine(series: readonly Observation[]): { spread: number; squares: number } {
  const total = (term: (one: Observation) => number) => sum(series.map((one) => one.weight * term(one)));
  const meanYear = total(({ year }) => year) / total(() => 1);
  const meanLog = total(({ value }) => Math.log(value)) / total(() => 1);
  const spread = total(({ year }) => (year - meanYear) ** 2);
  const slope = total(({ year, value }) => (year - meanYear) * (Math.log(value) - meanLog)) / spread;
  return { spread, squares: total(({ year, value }) => (Math.log(value) - meanLog - slope * (year - meanYear)) ** 2) };
}

function percentChange(slope: number, margin: number | null): LooseEstimate {
  const percent = (logarithm: number) => 100 * Math.expm1(logarithm);
  if (margin === null) return { value: percent(slope), lower: null, upper: null };
  return { value: percent(slope), lower: percent(slope - margin), upper: percent(slope + margin) };
}

/** Joinpoint regression as NCI's program 4.5 does it, on two or more years in order, with room for the joinpoints. */
export function fitTrend(series: readonly Observation[], joinpoints: Joinpoints): Trend {
  const years = series.map(({ year }) => year);
  const roots = Float64Array.from(series, ({ weight }) => Math.sqrt(weight));
  // Measured from the first value, a constant series is exactly 0.
  const logs = series.map(({ value }) => Math.log(value / series[0].value));
  const weighted = roots.map((root, at) => root * logs[at]);
  const search = new JoinpointSearch(years, roots);
  const count = 'exactly' in joinpoints ? joinpoints.exactly : chooseJoinpoints(search, weighted, joinpoints.atMost);
  const joins = search.best(weighted, count).at;
  const residuals = search.residuals(weighted, joins);
  const fitted = logs.map((log, at) => log - residuals[at] / roots[at]);

  const ends = [0, ...joins, series.length - 1];
  const lines = ends.slice(1).map((end, segment) => {
    const start = ends[segment];
    const own = series.filter((_, at) => at >= start && at <= end && !joins.includes(at));
    const [from, to] = [years[start], years[end]];
    return { from, to, slope: (fitted[end] - fitted[start]) / (to - from), ...separateLine(own) };
  });
  const degrees = series.length - count - 2 * (count + 1);
  const noise = sum(lines.map(({ squares }) => squares)) / degrees;
  const t = degrees > 0 ? studentBound(degrees) : NaN;
  const margin = (quantile: number, leverage: number) => (degrees > 0 ? quantile * Math.sqrt(noise * leverage) : null);
  const shares = lines.map(({ from, to }) => (to - from) / (years[years.length - 1] - years[0]));
  return {
    segments: lines.map(({ from, to, slope, spread }) => ({
      from,
      to,
      apc: percentChange(slope, margin(t, 1 / spread)),
    })),
    aapc: percentChange(
      sum(lines.map(({ slope }, at) => shares[at] * slope)),
      margin(count === 0 ? t : Z_95, sum(lines.map(({ spread }, at) => shares[at] ** 2 / spread))),
    ),
    fitted: fitted.map((log) => series[0].value * Math.exp(log)),
  };
}
