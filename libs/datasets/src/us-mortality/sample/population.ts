import { sum } from '@vitalstream/statistics';
import { range } from '../../common/rows';
import { csvLine, type SampleOptions } from '../../sampling/files';
import { RACE_COLUMNS } from '../finer-populations';
import { raceSharesAt } from './races';
import { ALL_YEARS_WEIGHT, YEARS } from './years';

const CRUDE_RATE = 0.008;
const AGES = range(0, 100);
const HEADERS = Object.keys(RACE_COLUMNS);

/** Even up to middle age, then falling away: sooner for men, and later as the years go by. */
function cohortSize(age: number, male: boolean, yearsOn: number): number {
  const fading = 1 / (1 + Math.exp((age - (male ? 70 : 73.5) - 0.2 * yearsOn) / 8));
  return fading * (age < 85 ? 1 : Math.exp(-((age - 85) ** 2) / 170)) * (1 + yearsOn / 250);
}

/** For each year and age, the people under each of `HEADERS`: so many that `rows` deaths give them plausible rates. */
function peopleFor(rows: number): number[][][] {
  const shape = sum(AGES.map((age) => cohortSize(age, true, 0) + cohortSize(age, false, 0)));
  const scale = rows / ALL_YEARS_WEIGHT / CRUDE_RATE / shape;
  const shares = AGES.map(raceSharesAt);
  return YEARS.map((_, yearsOn) => {
    // What rounding takes from one age goes to the next, so that a small group does not round to nobody.
    const owed = HEADERS.map(() => 0.5);
    return AGES.map((age) =>
      HEADERS.map((header, at) => {
        const [race, sex] = header.split('_');
        owed[at] += scale * cohortSize(age, sex === 'MALE', yearsOn) * (shares[age].get(race) ?? 0);
        const people = Math.floor(owed[at]);
        owed[at] -= people;
        return people;
      }),
    );
  });
}

const ofSex = (people: readonly number[], sex: string) => sum(people.filter((_, at) => HEADERS[at].endsWith(sex)));

/** The Census Bureau's layout by race and origin, which fills all three tables of people. */
export function* populationLines({ rows }: SampleOptions): Iterable<string> {
  yield csvLine('UNIVERSE', 'MONTH', 'YEAR', 'AGE', 'TOT_POP', 'TOT_MALE', 'TOT_FEMALE', ...HEADERS);
  for (const [at, ofYear] of peopleFor(rows).entries()) {
    for (const [age, ofAge] of ofYear.entries()) {
      yield csvLine('R', 7, YEARS[at], age, ...['', '_MALE', '_FEMALE'].map((sex) => ofSex(ofAge, sex)), ...ofAge);
    }
  }
}
