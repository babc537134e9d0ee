import { sum } from '@vitalstream/statistics';
import { range } from '../../common/rows';
import { type Draw, weighted } from '../../sampling/random';

/** A record's race and origin, with what they add to the log odds of cremation. */
export interface SampleRace {
  fields: string;
  cremation: number;
}

type Group = [
  census: string,
  percentOfBabies: number,
  percentAt85: number,
  riskWhenYoung: number,
  riskAt85: number,
  cremation: number,
  ...fields: string[],
];

/** By the Census Bureau's prefix. The fields run from `race` to `race_recode_40`, in each of the ways that occur. */
// prettier-ignore
const GROUPS: Group[] = [
  ['NHWA', 49, 80, 1, 1.03, 0.2, '01,,,1,1,100,6,01'],
  ['NHBA', 14, 7.5, 1.7, 1.08, -1, '02,,,3,2,100,7,02'],
  ['NHIA', 0.8, 0.4, 1.9, 0.85, -0.6, '03,,,2,3,100,8,03'],
  ['NHAA', 5.5, 4, 0.42, 0.65, 0.2, '04,,,2,4,100,8,05', '05,,,2,4,100,8,07', '07,,,2,4,100,8,06', '18,,,2,4,100,8,04'],
  ['NHNA', 0.2, 0.1, 1.3, 0.8, 0, '06,,,2,4,100,8,11'],
  ['NHTOM', 4.5, 0.6, 0.6, 0.55, 0.2, '01,1,,1,1,100,6,20', '02,1,,3,2,100,7,15'],
  ['HWA', 22, 6.9, 0.78, 0.78, -0.1, '01,,,1,1,210,1,01', '01,,,1,1,260,2,01', '01,,,1,1,270,3,01', '01,,2,1,1,280,5,01'],
  ['HBA', 1.5, 0.2, 0.8, 0.7, -0.5, '02,,,3,2,260,2,02'],
  ['HIA', 1, 0.15, 0.6, 0.6, -0.3, '03,,,2,3,210,1,03'],
  ['HAA', 0.3, 0.05, 0.5, 0.6, 0, '07,,,2,4,280,5,06'],
  ['HNA', 0.1, 0.02, 0.7, 0.7, 0, '06,,,2,4,280,5,11'],
  ['HTOM', 1.1, 0.1, 0.6, 0.6, 0, '01,1,,1,1,210,1,20'],
];

const between = (young: number, old: number, age: number) => young + (old - young) * Math.min(1, age / 85) ** 1.5;

/** Each group's share of the people of an age. */
export function raceSharesAt(age: number): Map<string, number> {
  const percents = GROUPS.map(([, babies, old]) => between(babies, old, age));
  return new Map(GROUPS.map(([census], at) => [census, percents[at] / sum(percents)]));
}

/** For each age, draws the race of someone who died at it. */
export const raceDraws = (oldest: number): Draw<SampleRace>[] =>
  range(0, oldest).map((age) =>
    weighted(
      GROUPS.flatMap(([, babies, old, youngRisk, oldRisk, cremation, ...ways]) => {
        const weight = between(babies, old, age) * between(youngRisk, oldRisk, age);
        return ways.map((fields) => [{ fields, cremation }, weight / ways.length] as const);
      }),
    ),
  );
