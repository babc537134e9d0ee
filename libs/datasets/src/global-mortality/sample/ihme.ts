import { grouped } from '@vitalstream/values';
import { range } from '../../common/rows';
import { type Cell, cellsByAge, sampleCountries, totalOf } from '../../sampling/countries';
import { csvLine } from '../../sampling/files';
import type { Random } from '../../sampling/random';
import { AGE_GROUPS, ALL_AGES, BOTH_SEXES } from '../table';

const YEARS = [1970, 1980, 1990, 2000, 2010];
/** The days in each of the three groups of infants, and its share of their deaths. */
const INFANCY = [
  [7, 0.45],
  [21, 0.15],
  [337, 0.4],
];
const FIRST_AGES = [1, ...range(1, 16).map((step) => 5 * step)];

function inAgeGroups(cells: readonly Cell[], level: number): Cell[] {
  const infants = INFANCY.map(([days, share]) => ({
    people: (cells[0].people * days) / 365,
    deaths: cells[0].deaths * share,
  }));
  const older = FIRST_AGES.map((first, at) => totalOf(cells.slice(first, FIRST_AGES[at + 1])));
  return [...infants, ...older].map(({ people, deaths }) => ({ people, deaths: Math.round(deaths * level) }));
}

export function* ihmeLines(random: Random): Iterable<string> {
  yield 'Country Code,Country Name,Year,Age Group,Sex,Number of Deaths,"Death Rate Per 100,000"';
  for (const country of sampleCountries()) {
    for (const year of YEARS) {
      const level = random.between(0.96, 1.04);
      const [male, female] = (['M', 'F'] as const).map((sex) => inAgeGroups(cellsByAge(country, year, sex), level));
      const both = male.map((cell, at) => totalOf([cell, female[at]]));
      for (const [sex, cells] of Object.entries({ Male: male, Female: female, [BOTH_SEXES]: both })) {
        for (const [at, { people, deaths }] of [...cells, totalOf(cells)].entries()) {
          const [whole, tenths] = ((deaths / people) * 100_000).toFixed(1).split('.');
          const rate = `${grouped(Number(whole))}.${tenths}`;
          yield csvLine(country.code, country.name, year, AGE_GROUPS[at] ?? ALL_AGES, sex, grouped(deaths), rate);
        }
      }
    }
  }
}
