import { isPartOfYear } from './periods';
import type { ValueTallies } from './value-tallies';

/** Deaths may rise for twenty years in a row, but not for so many days, weeks or months. */
const FEWEST_PERIODS = 30;
/** A running total falls now and then, when its publisher corrects it. */
const MOST_FALLS_A_RISE = 0.06;
/** That of a small place stands still on most days. */
const FEWEST_RISES = 15;
const SORTS_AS_TEXT = /^\d{4}-\d\d/;

function keepsRising(sums: readonly number[]): boolean {
  const steps = sums.slice(1).map((sum, at) => Math.sign(sum - sums[at]));
  const [falls, rises] = [-1, 1].map((sign) => steps.filter((step) => step === sign).length);
  return sums.length >= FEWEST_PERIODS && rises >= FEWEST_RISES && falls <= MOST_FALLS_A_RISE * rises;
}

/** A year may be written as its last day. */
const areYears = (periods: readonly string[]) =>
  new Set(periods.map((period) => /\d{4}/.exec(period)?.[0])).size === periods.length;

/** A caution for counts that each seem to include all earlier ones, as those of many trackers of COVID-19 do. */
export function runningTotalCautions({ table, count, byField, firstRows, isWhole }: ValueTallies): string[] {
  const numbersRows = firstRows.every(({ tally }, at) => tally.sum === firstRows[0].tally.sum + at);
  // People are counted anew each year, and are not added up over the years.
  if (!isWhole || numbersRows || table.roles.population) return [];
  const rising = [...byField].find(([field, byValue]) => {
    if (!isPartOfYear(field, table) || areYears([...byValue.keys()])) return false;
    const periods = [...byValue].filter(([, { rows, hidden }]) => rows > hidden);
    const isDated = periods.every(([value]) => SORTS_AS_TEXT.test(value));
    const sums = (isDated ? periods.sort(([a], [b]) => (a < b ? -1 : 1)) : periods).map(([, { sum }]) => sum);
    return keepsRising(sums) || (!isDated && keepsRising(sums.reverse()));
  });
  if (!rising) return [];
  const [{ name }] = rising;
  return [
    `${count.name} hardly ever falls from one ${name} to the next. If it is a running total, a sum over several ` +
      `counts the same ones again and again: filter to one ${name}, or load each period's own counts.`,
  ];
}
