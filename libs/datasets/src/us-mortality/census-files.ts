import type { Row } from '@vitalstream/columns';
import type { Column, Layout, SourceRow } from '@vitalstream/declarations';
import type { Conventions } from '@vitalstream/values';
import { JULY_ESTIMATE, JULY_ESTIMATE_HEADERS, julyEstimatesIn, readFields } from '../common/census';
import { groupBy, range } from '../common/rows';
import { coded, count, integer, month, year } from '../kinds';

/** The first age of each of NCHS's age groups. */
export const FIRST_AGES = [0, 1, 5, 15, 25, 35, 45, 55, 65, 75, 85];
const ALL_AGES = 999;
const JULY = 7;
const NOT_JULY = 'it is not an estimate for 1 July';
/** 1 April of a census year has two rows, 4.1 for the count and 4.2 for the estimates' base. */
const CENSUS_DAY = /^4[.,][12]$/;

export const POPULATION = count('Population', { description: 'Residents on 1 July.' });
const AGE = integer('Age', { min: 0, max: ALL_AGES });
const MONTHLY_KEY = { month: month(), year: year(), age: AGE };
const CENSUS_SEX = coded('Sex', [
  ['0', 'Total', 'Both', 'Both sexes'],
  ['1', 'Male', 'M'],
  ['2', 'Female', 'F'],
]);

/** The people of one age in one series, such as a year and a sex. */
interface Cohort {
  series: Row;
  age: number;
  people: number;
  row: SourceRow;
}

/** One of NCHS's age groups in one series, with its people by single age. The last age of the last group is open. */
export interface AgeGroup {
  series: Row;
  /** Its place in `FIRST_AGES`. */
  place: number;
  people: number[];
}

/** How to read one of the Census Bureau's layouts. */
export interface CensusFile extends Pick<Layout, 'id' | 'title' | 'fields' | 'requires' | 'morePattern' | 'rowKey'> {
  cohortsOf(row: SourceRow, conventions: Conventions): Cohort[];
  /** The age that stands for itself and all above it, unless the file goes on past it. */
  topAge(row: SourceRow): number;
}

/** The rows of a group that lacks an age are rejected, as its rates would be too high. */
function wholeAgeGroups(cohorts: readonly Cohort[], { topAge }: CensusFile): AgeGroup[] {
  return [...groupBy(cohorts, ({ series }) => Object.values(series).join()).values()].flatMap((ofSeries) => {
    // Reversed, so that the first of two rows for one age wins.
    const peopleAged = new Map(ofSeries.toReversed().map(({ age, people }) => [age, people]));
    const oldest = Math.max(topAge(ofSeries[0].row), ...peopleAged.keys());
    return FIRST_AGES.flatMap((first, place) => {
      const ages = range(first, (FIRST_AGES[place + 1] ?? oldest + 1) - 1);
      const people = ages.map((age) => peopleAged.get(age));
      if (people.every((some) => some !== undefined)) return { series: ofSeries[0].series, place, people };
      const reason = `the age group ${first} to ${ages.at(-1)} is left out, as one file must hold all its ages`;
      for (const { age, row } of ofSeries) if (ages.includes(age)) row.reject('age', reason);
      return [];
    });
  });
}

/** The layout in which a Census file gives a table the `rowsOf` each age group. */
export function censusLayout(file: CensusFile, rowsOf: (group: AgeGroup) => Row[]): Layout {
  const { id, title, fields, requires, morePattern, rowKey } = file;
  const reshape: Layout['reshape'] = (rows, conventions) =>
    wholeAgeGroups(
      rows.flatMap((row) => file.cohortsOf(row, conventions)),
      file,
    ).flatMap(rowsOf);
  return { id, title, fields, requires, morePattern, rowKey, reshape };
}

const populationsIn = (fields: readonly string[]): Record<string, Column> =>
  Object.fromEntries(fields.map((field) => [field, POPULATION]));

export const YEARS_ACROSS: CensusFile = {
  id: 'census-vintage',
  title: "The Census Bureau's nc-est…-agesex-res.csv",
  fields: { census_sex: ['SEX'], age: ['AGE'], estimate: JULY_ESTIMATE_HEADERS },
  requires: ['census_sex', 'age', 'estimate'],
  morePattern: JULY_ESTIMATE,
  rowKey: ['census_sex', 'age'],
  topAge: () => 100,
  cohortsOf(row, conventions) {
    const key = readFields(row, { census_sex: CENSUS_SEX, age: AGE }, conventions);
    if (!key) return [];
    if (key.census_sex === '0' || key.age === ALL_AGES) {
      row.skip('it is a total of both sexes or of all ages');
      return [];
    }
    const estimates = julyEstimatesIn(row);
    const people = readFields(row, populationsIn(estimates.map(({ field }) => field)), conventions);
    if (!people) return [];
    const [sex, age] = [key.census_sex === '1' ? 'M' : 'F', Number(key.age)];
    return estimates.map(({ field, year }) => ({ series: { year, sex }, age, people: Number(people[field]), row }));
  },
};

/** A file with a row for each month and age. `kinds` says whom each of its columns of people counts. */
export function monthlyFile(id: string, title: string, kinds: Record<string, Row>): CensusFile {
  const headers = Object.keys(kinds);
  const populations = populationsIn(headers);
  return {
    id,
    title,
    fields: {
      universe: ['UNIVERSE'],
      month: ['MONTH'],
      year: ['YEAR'],
      age: ['AGE'],
      ...Object.fromEntries(headers.map((header) => [header, [header]])),
    },
    requires: ['month', 'year', 'age', ...headers],
    rowKey: ['universe', 'month', 'year', 'age'],
    // The intercensal file names no universe, and ends at 85.
    topAge: ({ fields }) => (fields.universe === undefined ? 85 : 100),
    cohortsOf(row, conventions) {
      const { universe = 'R', month = '' } = row.fields;
      // The other universes add the forces overseas, or leave out soldiers or inmates.
      if (universe.toUpperCase() !== 'R' || CENSUS_DAY.test(month)) {
        row.skip(CENSUS_DAY.test(month) ? NOT_JULY : 'it is not about the resident population');
        return [];
      }
      const key = readFields(row, MONTHLY_KEY, conventions);
      if (!key) return [];
      if (key.month !== JULY || key.age === ALL_AGES) {
        row.skip(key.month === JULY ? 'it is a total of all ages' : NOT_JULY);
        return [];
      }
      const people = readFields(row, populations, conventions);
      if (!people) return [];
      return headers.map((header) => ({
        series: { year: key.year, ...kinds[header] },
        age: Number(key.age),
        people: Number(people[header]),
        row,
      }));
    },
  };
}

export const MONTHS_DOWN = monthlyFile(
  'census-intercensal',
  "The Census Bureau's us-est00int-alldata.csv and nc-est…-alldata-r-file….csv",
  { TOT_FEMALE: { sex: 'F' }, TOT_MALE: { sex: 'M' } },
);
