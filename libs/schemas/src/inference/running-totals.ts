import { isPeriod, type ValueTallies } from './value-tallies';

/** Deaths may rise for twenty years in a row, but not for so many days, weeks or months. */
const FEWEST_PERIODS = 30;
/** A running total falls now and then, when its publisher corrects it. */
const MOST_FALLS = 0.03;
const FEWEST_RISES = 0.5;
const SORTS_AS_TEXT = /^\d{4}-\d\d/;

function keepsRising(sums: readonly number[]): boolean {
  const steps = sums.slice(1).map((sum, at) => Math.sign(sum - sums[at]));
  const shareOf = (sign: number) => steps.filter((step) => step === sign).length / steps.length;
  return sums.length >= FEWEST_PERIODS && shareOf(-1) <= MOST_FALLS && shareOf(1) >= FEWEST_RISES;
}

/** A caution for counts that each seem to include all earlier ones, as those of many trackers of COVID-19 do. */
export function runningTotalCautions({ table, count, byField, firstRows, isWhole }: ValueTallies): string[] {
  const numbersRows = firstRows.every(({ tally }, at) => tally.sum === firstRows[0].tally.sum + at);
  // People are counted anew each year, and are not added up over the years.
  if (!isWhole || numbersRows || table.roles.population) return [];
  const rising = [...byField].find(([field, byValue]) => {
    if (!isPeriod(field, table) || /year|^yr$/.test(field.name) || field.name === table.roles.year) return false;
    const periods = [...byValue].filter(([, { rows, hidden }]) => rows > hidden);
    const isDated = periods.every(([value]) => SORTS_AS_TEXT.test(value));
    const sums = (isDated ? periods.sort(([a], [b]) => (a < b ? -1 : 1)) : periods).map(([, { sum }]) => sum);
    return keepsRising(sums) || (!isDated && keepsRising(sums.reverse()));
  });
  if (!rising) return [];
  const [{ name }] = rising;
  return [
    `${count.name} hardly ever falls from one ${name} to the next. If it is a running total, a sum over several ` +
      `counts the same ones again and again: filter ${name} to one value, or load each period's own counts.`,
  ];
}
