import { padded } from '../../kinds';
import { type Draw, type Random, weighted } from '../../sampling/random';
import { range } from '../../common/rows';
import type { Origin } from './years';

export interface SampleCause {
  code: string;
  /** The four recodes that follow the code in a record. Only the 113 is true to it. */
  recodes: string;
  meanAge: number;
  ageSpread: number;
  maleShare: number;
  /** The manner of an external cause. */
  manner?: string;
}

type Group = [code113: number, perMille: number, categories: string, commonest: string, age: number, males?: number];

/** Leaves of the 113 causes, with roughly their real weight. */
const GROUPS: Group[] = [
  [3, 4, 'A04 A07-A09', 'A047', 79],
  [10, 15, 'A40-A41', 'A419', 74],
  [15, 3, 'B15-B19', 'B182', 60],
  [16, 3, 'B20-B24', 'B24', 51, 0.74],
  [18, 3, 'A20-A36 A54-A79 B25-B49 B55-B99', 'B49', 68],
  [20, 4, 'C00-C14', 'C029', 68, 0.7],
  [21, 6, 'C15', 'C159', 69, 0.8],
  [23, 20, 'C18-C21', 'C189', 71],
  [24, 9, 'C22', 'C220', 68, 0.67],
  [25, 15, 'C25', 'C259', 72],
  [27, 58, 'C33-C34', 'C349', 71],
  [29, 15, 'C50', 'C509', 68, 0.01],
  [32, 5, 'C56', 'C56', 70, 0],
  [33, 11, 'C61', 'C61', 79, 1],
  [35, 6, 'C67', 'C679', 78, 0.72],
  [36, 6, 'C70-C72', 'C719', 63],
  [39, 8, 'C82-C85', 'C859', 75],
  [40, 9, 'C91-C95', 'C920', 72],
  [43, 40, 'C37-C41 C44-C49 C73-C80', 'C80', 71],
  [44, 6, 'D00-D48', 'D469', 77],
  [45, 2, 'D50-D64', 'D649', 75],
  [46, 29, 'E10-E14', 'E149 E119', 72],
  [51, 10, 'G20-G21', 'G20', 82, 0.6],
  [52, 39, 'G30', 'G309', 86, 0.3],
  [56, 15, 'I11', 'I119 I110', 73],
  [59, 44, 'I21-I22', 'I219', 75],
  [62, 23, '', 'I250', 74],
  [63, 70, 'I20', 'I251 I259', 81],
  [67, 27, 'I50', 'I500 I509', 84],
  [68, 50, 'I26-I28 I34-I38 I42-I49', 'I48 I469 I429 I350', 77],
  [69, 12, 'I10 I12 I15', 'I10 I120', 79],
  [70, 51, 'I60-I69', 'I64 I619 I639', 80, 0.42],
  [73, 4, 'I71', 'I713', 74],
  [78, 20, 'J12-J18', 'J189', 80],
  [86, 54, 'J44 J47', 'J449 J440', 77],
  [88, 7, 'J69', 'J690', 81],
  [89, 14, 'J30-J39 J70-J98', 'J841', 76],
  [94, 8, 'K70', 'K703', 56, 0.7],
  [95, 7, 'K73-K74', 'K746', 65],
  [100, 18, 'N17-N19', 'N185 N179 N19', 77],
  [108, 7, 'P00-P96', 'P072', 0],
  [109, 4, 'Q00-Q99', 'Q249', 9],
  [110, 12, 'R00-R99', 'R99', 72],
  [111, 55, 'F01-F09', 'F03 F019', 87, 0.33],
  [111, 75, 'D65-E07 E65-E90 F10-F99 G31-H93 K50-K66 K83-M99 N80-N98', 'G311 K922 N390', 73],
  [114, 14, 'V20-V79', 'V892', 43, 0.71],
  [118, 12, 'W00-W19', 'W19 W18', 79],
  [122, 13, 'X40-X49', 'X44 X42', 43, 0.65],
  [123, 6, 'W20-W31 W75-W99 X10-X39', 'X59', 64],
  [125, 8, 'X72-X74', 'X74 X72', 51, 0.86],
  [126, 8, 'X60-X71 X75-X84', 'X70', 43, 0.68],
  [128, 5, 'X93-X95', 'X95', 31, 0.85],
  [129, 2, 'X96-Y09', 'Y09', 39, 0.66],
  [133, 2, 'Y10-Y21', 'Y14', 44],
];
const OVERDOSES: Group = [122, 1, '', 'X42 X44 X41', 42, 0.7];
const PANDEMIC: Group = [18, 1, '', 'U071', 74, 0.56];
/** The first cause group of each manner: undetermined, homicide, suicide and accident. */
const MANNERS = [
  [131, '5'],
  [127, '3'],
  [124, '2'],
  [112, '1'],
] as const;
const COMMONEST_SHARE = 0.8;
const LAST_DIGITS = ['9', '0', '1'];

const ordinalOf = (category: string) => category.charCodeAt(0) * 100 + Number(category.slice(1));
const categoryAt = (ordinal: number) => String.fromCharCode(Math.floor(ordinal / 100)) + padded(ordinal % 100, 2);

function codesIn(categories: string): string[] {
  const spans = categories.match(/\S+/g) ?? [];
  const ordinals = spans.flatMap((span) => range(ordinalOf(span.slice(0, 3)), ordinalOf(span.slice(-3))));
  return LAST_DIGITS.flatMap((digit) => ordinals.map((ordinal) => categoryAt(ordinal) + digit));
}

/** A few codes take most of each group, and a long tail takes the rest. */
function spread(codes: readonly string[], weight: number): [string, number][] {
  const total = codes.reduce((sum, _, rank) => sum + 1 / (rank + 1), 0);
  return codes.map((code, rank) => [code, weight / (rank + 1) / total]);
}

function causesOf([code113, weight, categories, commonest, meanAge, maleShare = 0.52]: Group, at: number) {
  const group = {
    recodes: `${padded(8 * at + 10, 3)},${padded(code113, 3)},,${padded(Math.ceil((at + 1) * 0.75), 2)}`,
    meanAge,
    ageSpread: meanAge && Math.min(meanAge < 50 ? 13 : 14.5, (106 - meanAge) / 2.4),
    maleShare,
    manner: MANNERS.find(([first]) => code113 >= first)?.[1],
  };
  return [
    ...spread(commonest.split(' '), weight * COMMONEST_SHARE),
    ...spread(codesIn(categories), weight * (1 - COMMONEST_SHARE)),
  ].map(([code, share]) => [{ code, ...group }, share] as const);
}

/** The usual deaths draw from about 4,000 causes. */
export function causeDraws(): Record<Origin, Draw<SampleCause>> {
  return {
    usual: weighted(GROUPS.flatMap(causesOf)),
    overdose: weighted(causesOf(OVERDOSES, GROUPS.length)),
    pandemic: weighted(causesOf(PANDEMIC, GROUPS.length + 1)),
  };
}

/** The diseases of old age reach further below their mean than above it, and injuries do the opposite. */
export function ageAtDeath({ meanAge, ageSpread }: SampleCause, random: Random): number {
  const deviations = random.around(0, 1);
  const skew = meanAge < 55 ? 0.1 : -0.1;
  return meanAge + ageSpread * (deviations + skew * (deviations ** 2 - 1));
}
