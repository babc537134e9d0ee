import { sum } from './describe';
import { type LooseEstimate, plusOrMinus } from './estimate';
import { ROUNDED_Z_95 } from './quantiles';

/** A month or a week of a year. */
export interface Period {
  year: number;
  /** The month's or week's number. */
  part: number;
}

export interface PeriodDeaths extends Period {
  deaths: number;
}

/** The deaths that some periods expect together, with a prediction interval. Null if one was never in the baseline. */
export type Baseline = (periods: readonly Period[]) => LooseEstimate | null;

const LAST_FULL_WEEK = 52;

/**
 * Karlinsky and Kobak's baseline: least squares with a level for each month or week, and one slope in the year.
 * Measuring each year from its own level's mean makes levels and slope independent, so no matrix is inverted.
 */
export function fitBaseline(observed: readonly PeriodDeaths[]): Baseline {
  const fitted = observed.filter(({ part }) => part <= LAST_FULL_WEEK);
  const levels = new Map<number, { size: number; year: number; deaths: number }>();
  for (const part of new Set(fitted.map((period) => period.part))) {
    const own = fitted.filter((period) => period.part === part);
    const mean = (field: 'year' | 'deaths') => sum(own.map((period) => period[field])) / own.length;
    levels.set(part, { size: own.length, year: mean('year'), deaths: mean('deaths') });
  }
  const centred = fitted.map(({ year, part, deaths }) => ({
    x: year - levels.get(part)!.year,
    y: deaths - levels.get(part)!.deaths,
  }));
  const spread = sum(centred.map(({ x }) => x ** 2));
  if (spread === 0) return () => null;
  const slope = sum(centred.map(({ x, y }) => x * y)) / spread;
  const degrees = fitted.length - levels.size - 1;
  const noise = sum(centred.map(({ x, y }) => (y - slope * x) ** 2)) / degrees;

  return (periods) => {
    const uses = new Map<number, number>();
    let [value, distance] = [0, 0];
    for (const period of periods) {
      const part = Math.min(period.part, LAST_FULL_WEEK);
      const level = levels.get(part);
      if (!level) return null;
      uses.set(part, (uses.get(part) ?? 0) + 1);
      value += level.deaths + slope * (period.year - level.year);
      distance += period.year - level.year;
    }
    if (degrees < 1) return { value, lower: null, upper: null };
    const leverage =
      sum([...uses].map(([part, times]) => times ** 2 / levels.get(part)!.size)) + distance ** 2 / spread;
    return plusOrMinus(value, ROUNDED_Z_95 * Math.sqrt(noise * (leverage + periods.length)));
  };
}
