// Several totals in one column, such as each state above or below its counties. One such sum may be chance, but hardly
// several that follow each other from a list's start.
import type { Tally } from './value-tallies';

/** With smaller counts, one is too often the sum of others by chance. */
export const SMALLEST_TOTAL = 50;
/** Publishers suppress the counts up to this one, and keep them in their totals. */
const LARGEST_HIDDEN = 10;
const MOST_HIDDEN_SHARE = 0.05;
const ROUNDING = 1e-9;
const FEWEST_PARTS = 2;
/** As many show a pattern even if the list goes on otherwise. Two do so only if they take it all. */
const ENOUGH_TOTALS = 3;
/** Between two groups may stand an area without parts, or with only one, as the District of Columbia does. */
const MOST_ROWS_BETWEEN = 2;

type Counted = Pick<Tally, 'sum' | 'hidden'>;

export function isTotalOf(total: number, { sum, hidden }: Counted): boolean {
  const mayBeHidden = Math.min(LARGEST_HIDDEN * hidden, MOST_HIDDEN_SHARE * total);
  return total >= SMALLEST_TOTAL && total - sum > -ROUNDING * total && total - sum <= mayBeHidden + ROUNDING * total;
}

const plus = (a: Counted, b: Counted): Counted => ({ sum: a.sum + b.sum, hidden: a.hidden + b.hidden });

/** For a total and its parts that begin at `start`: where the total stands, and where the next such group would begin. */
type Group = (list: readonly Counted[], start: number) => { total: number; end: number } | undefined;

const totalAbove: Group = (list, start) => {
  const { sum } = list[start];
  let [parts, end] = [{ sum: 0, hidden: 0 }, start + 1];
  while (end < list.length && parts.sum + list[end].sum <= sum * (1 + ROUNDING)) parts = plus(parts, list[end++]);
  const filled = list.slice(start + 1, end).filter((part) => part.sum > 0);
  return filled.length >= FEWEST_PARTS && isTotalOf(sum, parts) ? { total: start, end } : undefined;
};

const totalBelow: Group = (list, start) => {
  let [parts, filled] = [{ sum: 0, hidden: 0 }, 0];
  for (let at = start; at < list.length; at++) {
    if (filled >= FEWEST_PARTS && isTotalOf(list[at].sum, parts)) return { total: at, end: at + 1 };
    parts = plus(parts, list[at]);
    filled += Number(list[at].sum > 0);
  }
  return undefined;
};

/** The groups that follow each other from `start`, with up to `between` other rows before each but the first. */
function chainOf(list: readonly Counted[], groupAt: Group, start: number, between: number) {
  const totals: number[] = [];
  let end = start;
  for (let at = start; at < list.length && at - end <= (totals.length > 0 ? between : 0);) {
    const group = groupAt(list, at++);
    if (!group) continue;
    totals.push(group.total);
    at = end = group.end;
  }
  // The same figures twice are no second witness.
  return { totals, end, witnesses: new Set(totals.map((at) => list[at].sum)).size };
}

/** The places of a list's subtotals, and up to where they and their parts reach. A grand total may stand at either end. */
export function subtotalsIn(list: readonly Counted[]): { totals: number[]; end: number } | undefined {
  for (const groupAt of [totalAbove, totalBelow]) {
    for (let start = 0; start <= 1; start++) {
      const loose = chainOf(list, groupAt, start, MOST_ROWS_BETWEEN);
      if (loose.witnesses >= ENOUGH_TOTALS) return loose;
      const tight = chainOf(list, groupAt, start, 0);
      if (tight.witnesses >= 2 && tight.end >= list.length - 1) return tight;
    }
  }
  return undefined;
}
