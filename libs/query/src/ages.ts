import type { AgeInterval } from '@vitalstream/declarations';

const every = (step: number) => Array.from({ length: 80 / step + 1 }, (_, at) => 5 + step * at);

/** The first ages of the bands that `age_bands=5` and `age_bands=10` stand for. */
export const USUAL_BANDS: Record<5 | 10, readonly number[]> = { 5: [0, 1, ...every(5)], 10: [0, 1, ...every(10)] };

/** The band that an age lies wholly inside, or null when it straddles an edge. */
export function bandOf([first, last]: AgeInterval, firstAges: readonly number[]): AgeInterval | null {
  const at = firstAges.findLastIndex((age) => age <= first);
  const end = (firstAges[at + 1] ?? Infinity) - 1;
  return at >= 0 && last <= end ? [firstAges[at], end] : null;
}
