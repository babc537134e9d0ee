import type { JoinpointSearch } from './search';
import { dot, seededShuffler } from './vectors';

const PERMUTATIONS = 4499;
const LEVEL = 0.05;
/** Residuals this much smaller than the series itself are rounding errors. */
const ROUNDING = 1e-11;

/** Whether `more` joinpoints fit better than `fewer` by more than shuffled residuals would. */
function fitsBetter(
  search: JoinpointSearch,
  series: Float64Array,
  fewer: number,
  more: number,
  level: number,
): boolean {
  const residuals = search.residuals(series, search.best(series, fewer).at);
  if (dot(residuals, residuals) <= ROUNDING ** 2 * dot(series, series)) return false;
  // The larger model's sum of squares may be 0, so it is the numerator: the smaller the ratio, the better it fits.
  const ratioOf = (values: Float64Array) => search.best(values, more).squares / search.best(values, fewer).squares;
  const observed = ratioOf(series);
  const fitted = series.map((value, at) => value - residuals[at]);
  const permuted = new Float64Array(series.length);
  const shuffle = seededShuffler();
  // The series itself is one of the orders. Once too many are as good, the rest cannot change the verdict.
  let asGood = 1;
  for (let done = 0; done < PERMUTATIONS; done++) {
    shuffle(residuals);
    for (let at = 0; at < permuted.length; at++) permuted[at] = fitted[at] + residuals[at];
    if (ratioOf(permuted) <= observed && ++asGood / (PERMUTATIONS + 1) > level) return false;
  }
  return true;
}

/** Kim, Fay, Feuer and Midthune's sequence of tests for the number of joinpoints, from 0 to `most`. */
export function chooseJoinpoints(search: JoinpointSearch, series: Float64Array, most: number): number {
  let [fewer, more] = [0, most];
  while (fewer < more) {
    if (fitsBetter(search, series, fewer, more, LEVEL / (most - fewer))) fewer++;
    else more--;
  }
  return fewer;
}
