import { covariance, type Pair, standardDeviation } from './describe';
import { Z_95 } from './quantiles';

/** Pearson's r. There is none for fewer than two pairs, or when one side is constant. */
export function pearson(pairs: readonly Pair[]): number | null {
  const both = covariance(pairs);
  const sdX = standardDeviation(pairs.map(([x]) => x));
  const sdY = standardDeviation(pairs.map(([, y]) => y));
  return both === null || !sdX || !sdY ? null : Math.max(-1, Math.min(1, both / (sdX * sdY)));
}

/** Ranks from 1. Tied values share the mean of their ranks. */
function ranksOf(values: readonly number[]): number[] {
  const spans = new Map<number, { first: number; last: number }>();
  values
    .toSorted((a, b) => a - b)
    .forEach((value, at) => {
      spans.set(value, { first: spans.get(value)?.first ?? at, last: at });
    });
  return values.map((value) => {
    const { first, last } = spans.get(value)!;
    return (first + last) / 2 + 1;
  });
}

export function spearman(pairs: readonly Pair[]): number | null {
  const ranksY = ranksOf(pairs.map(([, y]) => y));
  return pearson(ranksOf(pairs.map(([x]) => x)).map((rank, at) => [rank, ranksY[at]]));
}

/** Fisher's 95% interval for Pearson's r, which needs four pairs. */
export function fisherInterval(r: number | null, pairs: number): Record<'lower' | 'upper', number | null> {
  if (r === null || pairs < 4) return { lower: null, upper: null };
  const margin = Z_95 / Math.sqrt(pairs - 3);
  return { lower: Math.tanh(Math.atanh(r) - margin), upper: Math.tanh(Math.atanh(r) + margin) };
}

/** The pair whose removal moves r most, and r without it. Of equals, the first. */
export function mostInfluential(pairs: readonly Pair[]): { index: number; without: number } | undefined {
  const r = pearson(pairs);
  if (r === null) return undefined;
  let most: { index: number; without: number } | undefined;
  for (let index = 0; index < pairs.length; index++) {
    const without = pearson(pairs.toSpliced(index, 1));
    if (without === null) continue;
    if (!most || Math.abs(without - r) > Math.abs(most.without - r)) most = { index, without };
  }
  return most;
}
