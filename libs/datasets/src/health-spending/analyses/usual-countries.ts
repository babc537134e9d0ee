import type { Row, Value } from '@vitalstream/columns';
import { groupBy } from '../../common/rows';

const USUAL_SHARE = 0.9;
/** More countries report as the decades pass, so what is usual is taken from the years nearby. */
const NEARBY_YEARS = 10;

function usualCount(year: number, counts: readonly { year: number; count: number }[]): number {
  const nearby = counts
    .filter((other) => other.year !== year)
    .sort((a, b) => Math.abs(a.year - year) - Math.abs(b.year - year))
    .slice(0, NEARBY_YEARS);
  return nearby.map(({ count }) => count).sort((a, b) => a - b)[Math.floor(nearby.length / 2)] ?? 0;
}

/**
 * A caution if any of `years` has under 90% of the usual number of countries in `rows`. The latest year is often such
 * a one, as countries report late, and its figures can point the other way. `what` the countries report is for the text.
 */
export function fewCountriesCautions(rows: readonly Row[], years: readonly Value[], what: string): string[] {
  const counts = [...groupBy(rows, ({ year }) => Number(year))]
    .map(([year, ofYear]) => ({ year, count: new Set(ofYear.map(({ country }) => country)).size }))
    .sort((a, b) => a.year - b.year);
  const thin = counts.flatMap(({ year, count }) => {
    const usual = usualCount(year, counts);
    return years.includes(year) && count < USUAL_SHARE * usual
      ? `${count} of the usual ${usual} countries in ${year}`
      : [];
  });
  if (thin.length === 0) return [];
  return [
    `Only ${thin.join(', and ')} have ${what}. Figures may differ from other years' just because countries are absent.`,
  ];
}
