import { mix, type Random } from '../../sampling/random';

// prettier-ignore
const EARLIER_DRUGS = mix({ T404: 5, T401: 10, T402: 24, T405: 9, T436: 5, T424: 12, T403: 9, T406: 5, T510: 6, T509: 18 });
const LATER_DRUGS = mix({ T404: 50, T401: 6, T402: 6, T405: 13, T436: 17, T424: 4, T510: 4 });
/** Fentanyl and stimulants take the place of pills and heroin between these years. */
const [SHIFT_STARTS, SHIFT_ENDS] = [2013, 2021];
const DRUGS = (random: Random, year: number) =>
  (random.between(SHIFT_STARTS, SHIFT_ENDS) < year ? LATER_DRUGS : EARLIER_DRUGS)(random);
const WOUNDS = mix({ S019: 50, T141: 25, S219: 15, T019: 10 });
const FRACTURES = mix({ S720: 35, S065: 25, S099: 20, T07: 15, T149: 5 });
// prettier-ignore
const ILLNESSES = mix({
  I469: 14, I10: 13, F179: 10, I500: 9, I251: 8, J969: 8, E149: 6, J449: 5, I48: 5, A419: 5, J189: 5, F03: 4, N19: 3,
  E119: 3, E785: 2,
});
const CANCERS = mix({ C798: 20, C787: 15, C780: 10, C795: 10, F179: 25, J969: 20 });

/** The first underlying code of each run of codes, and what certificates with it list beside it. */
const COMPANIONS: [from: string, draw: (random: Random, year: number) => string, usual: number][] = [
  ['A', ILLNESSES, 0.45],
  ['C', CANCERS, 0.25],
  ['D', ILLNESSES, 0.45],
  ['U07', mix({ J189: 45, J960: 30, J80: 10, I10: 15 }), 0.9],
  ['V', FRACTURES, 1],
  ['X40', DRUGS, 1],
  ['X45', mix({ T510: 60, T58: 25, T659: 15 }), 1],
  ['X50', FRACTURES, 1],
  ['X60', DRUGS, 1],
  ['X65', mix({ T71: 85, T58: 15 }), 1],
  ['X72', WOUNDS, 1],
  ['Y10', DRUGS, 1],
  ['Y15', FRACTURES, 1],
];

/** What commonly goes with an underlying cause: for an injury its nature or its drugs, and else the usual illnesses. */
export function companionsOf(random: Random, underlying: string, year: number): string[] {
  const [, draw, usual] = COMPANIONS.findLast(([from]) => from <= underlying) ?? COMPANIONS[0];
  if (!random.chance(usual)) return [];
  return random.chance(0.4) ? [draw(random, year), draw(random, year)] : [draw(random, year)];
}
