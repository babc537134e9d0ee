import { padded } from '@vitalstream/kinds';
import { sum } from '@vitalstream/statistics';
import { range } from '../../common/rows';
import { type Cell, cellsByAge, sampleCountries } from '../../sampling/countries';
import { csvLine, type Sample } from '../../sampling/files';
import { pandemicByMonth } from '../../sampling/pandemic';
import type { Random } from '../../sampling/random';
import { AGE_FORMATS, ageFields, firstAgeOf } from '../who-ages';

const YEARS = range(2015, 2021);
/** Each country's number, and its format of ages. */
const REPORTING: Record<string, [country: number, format: number] | undefined> = {
  BRA: [2070, 0],
  MEX: [2310, 1],
  JPN: [3160, 0],
  FRA: [4080, 0],
  DEU: [4085, 2],
  ZAF: [1430, 4],
};
/** Causes, each with its weight and the age at which it takes its greatest share. */
// prettier-ignore
const CAUSES = [
  ['C189', 4, 70], ['C349', 8, 68], ['C80', 14, 62], ['E149', 4, 72], ['G309', 12, 100], ['I219', 12, 78], ['I251', 16, 95],
  ['I64', 12, 88], ['J189', 9, 100], ['J449', 6, 80], ['K746', 3, 52], ['R99', 6, 0], ['V892', 5, 18], ['X44', 2, 32],
  ['X70', 4, 28],
] as const;

const weightsAt = (age: number) => CAUSES.map(([, weight, peak]) => weight * Math.exp(-(((age - peak) / 28) ** 2)));

/** The 26 fields of a row, from a number for each single age. */
function ageColumns(byAge: readonly number[], format: number): (number | string)[] {
  const columns = AGE_FORMATS[format];
  const numbers = columns.map((column, at) =>
    Math.round(sum(byAge.slice(firstAgeOf(column), columns[at + 1] && firstAgeOf(columns[at + 1])))),
  );
  return [sum(numbers), ...range(2, 25).map((column) => numbers[columns.indexOf(column)] ?? ''), 0];
}

/** A year's deaths by single age, for each cause. */
function deathsByCause(cells: readonly Cell[], year: number, random: Random): [string, number[]][] {
  const shares = cells.map((_, age) => weightsAt(age)).map((weights) => weights.map((weight) => weight / sum(weights)));
  const usual = CAUSES.map(([cause], at): [string, number[]] => {
    const level = random.between(0.97, 1.03);
    return [cause, cells.map(({ deaths }, age) => deaths * shares[age][at] * level)];
  });
  const pandemic = sum(pandemicByMonth(year)) * random.between(0.4, 1.2);
  return pandemic > 0
    ? [...usual, ['U071', cells.map(({ deaths }, age) => deaths * pandemic * Math.min(1, age / 60))]]
    : usual;
}

export function whoSamples(random: Random): Sample[] {
  const deaths = [['Country,Admin1,SubDiv,Year,List,Cause,Sex,Frmat', ...ageFields('Deaths')].join()];
  const people = [['Country,Admin1,SubDiv,Year,Sex,Frmat', ...ageFields('Pop')].join()];
  const names = ['country,name'];
  for (const country of sampleCountries()) {
    const [number, format] = REPORTING[country.code] ?? [];
    if (number === undefined || format === undefined) continue;
    names.push(csvLine(number, country.name));
    for (const year of YEARS) {
      for (const [sex, code] of [
        ['M', 1],
        ['F', 2],
      ] as const) {
        const cells = cellsByAge(country, year, sex);
        const line = (middle: string[], byAge: number[]) =>
          csvLine(number, '', '', year, ...middle, code, padded(format, 2), ...ageColumns(byAge, format));
        people.push(
          line(
            [],
            cells.map((cell) => cell.people),
          ),
        );
        deaths.push(...deathsByCause(cells, year, random).map(([cause, byAge]) => line(['104', cause], byAge)));
      }
    }
  }
  return [
    ['who-deaths.csv', deaths],
    ['who-population.csv', people],
    ['who-countries.csv', names],
  ];
}
