import { padded } from '@vitalstream/kinds';
import { sum } from '@vitalstream/statistics';
import { range } from '../../common/rows';
import { pandemicByMonth, SEASONS } from '../../sampling/pandemic';
import { type Draw, weighted } from '../../sampling/random';

export const YEARS = range(2010, 2021);
/** The share of each year's usual deaths that are overdoses beyond those of 2010. */
const MORE_OVERDOSES = [0, 1, 1, 2, 3, 5, 9, 11, 10, 11, 17, 22].map((perMille) => perMille / 1000);

/** What a death comes from: the usual mix of causes, or one of the two things that change it over the years. */
export type Origin = 'usual' | 'overdose' | 'pandemic';

export interface SampleYear {
  year: number;
  /** Its deaths, as a multiple of the first year's usual ones. */
  weight: number;
  draw: Draw<{ origin: Origin; month: string }>;
}

export const SAMPLE_YEARS = YEARS.map((year, at): SampleYear => {
  const sharesByMonth: [Origin, number[]][] = [
    ['usual', SEASONS.map((share) => share / sum(SEASONS))],
    ['overdose', SEASONS.map(() => MORE_OVERDOSES[at] / SEASONS.length)],
    ['pandemic', pandemicByMonth(year)],
  ];
  const entries = sharesByMonth.flatMap(([origin, shares]) =>
    shares.map((share, month) => [{ origin, month: padded(month + 1, 2) }, share] as const),
  );
  return { year, weight: (1 + 0.014 * at) * sum(entries.map(([, share]) => share)), draw: weighted(entries) };
});

export const ALL_YEARS_WEIGHT = sum(SAMPLE_YEARS.map(({ weight }) => weight));
