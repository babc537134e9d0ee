// Works the manual's answers out from the made-up files, row by row, without the product's readers or queries.
import { parse } from 'csv-parse/sync';

const recordsOf = (file: Buffer) => parse(file, { columns: true }) as Record<string, string>[];

export const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);

/** Whether a code is in a list such as `X40-X44,Y870`. */
export const isIn = (list: string) => (code: string) =>
  list.split(',').some((range) => {
    const [first, last = first] = range.split('-');
    return code >= first && code.slice(0, last.length) <= last;
  });

export const OVERDOSE = 'X40-X44,X60-X64,X85,Y10-Y14';

function ageOf({ detail_age_type: unit, detail_age: number }) {
  if (unit === '9' || number === '999') return NaN;
  return unit === '1' ? Number(number) : 0;
}

/** The deaths of residents. An unknown age is NaN, which is in no range. */
export const deathsIn = (file: Buffer) =>
  recordsOf(file)
    .filter((record) => record.resident_status !== '4')
    .map((record) => ({
      year: Number(record.current_data_year),
      month: Number(record.month_of_death),
      sex: record.sex,
      age: ageOf(record),
      cause: record.icd_code_10th_revision,
      listed: Array.from({ length: 20 }, (_, at) => record[`record_condition_${at + 1}`]).filter(Boolean),
      place_of_death: record.place_of_death_and_decedents_status,
      isWhite: record.race_recode_40 === '01' && record.hispanic_origin.startsWith('1'),
    }));

/** `isWhite` marks those who are white and not Hispanic. */
export const peopleIn = (file: Buffer) =>
  recordsOf(file).flatMap((record) =>
    ['MALE', 'FEMALE'].flatMap((sex) => {
      const cell = { year: Number(record.YEAR), age: Number(record.AGE), sex: sex[0] };
      const white = Number(record[`NHWA_${sex}`]);
      return [
        { ...cell, isWhite: true, count: white },
        { ...cell, isWhite: false, count: Number(record[`TOT_${sex}`]) - white },
      ];
    }),
  );

/** Deaths and people in groups of age that begin at `edges`. */
export const ageGroups = (deaths, people, edges: number[]) =>
  edges.map((first, at) => {
    const last = (edges[at + 1] ?? Infinity) - 1;
    const isOfAge = ({ age }) => first <= age && age <= last;
    const population = total(people.filter(isOfAge).map(({ count }) => count));
    return { first, last, deaths: deaths.filter(isOfAge).length, population };
  });

const STANDARD_EDGES = [0, 1, 5, 15, 25, 35, 45, 55, 65, 75, 85];
/** The 2000 US standard population. */
const STANDARD = [
  3794901, 15191619, 39976619, 38076743, 37233437, 44659185, 37030152, 23961506, 18135514, 12314793, 4259173,
];

export function ratesOf(deaths, people) {
  const population = total(people.map(({ count }) => count));
  const groups = ageGroups(deaths, people, STANDARD_EDGES);
  const expected = total(groups.map((group, at) => (STANDARD[at] * group.deaths) / group.population));
  const variance = total(groups.map((group, at) => (STANDARD[at] / group.population) ** 2 * group.deaths));
  return {
    count: deaths.length,
    population,
    rate: (1e5 * deaths.length) / population,
    adjusted_rate: (1e5 * expected) / total(STANDARD),
    adjusted_se: (1e5 * Math.sqrt(variance)) / total(STANDARD),
  };
}

/** The sum of a column of one of WHO's files, over the rows that `keeps` takes. */
export const whoTotal = (file: Buffer, column: string, keeps) =>
  total(
    recordsOf(file)
      .filter(keeps)
      .map((record) => Number(record[column])),
  );

/** Where NCHS's record has the fields that the tutorial needs. */
const POSITIONS = {
  resident_status: 20,
  month_of_death: 65,
  sex: 69,
  detail_age_type: 70,
  detail_age: 71,
  age_recode_12: 79,
  marital_status: 84,
  current_data_year: 102,
  icd_code_10th_revision: 146,
  ...Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`record_condition_${at + 1}`, 344 + 5 * at])),
};

/** The made-up deaths of each year, as the lines of NCHS's fixed-width file. */
export function asNchsFiles(file: Buffer, years: number[]): string[] {
  const records = recordsOf(file);
  const lineOf = (record) =>
    Object.entries(POSITIONS).reduce((line, [field, position]) => line.padEnd(position - 1) + record[field], '');
  return years.map((year) =>
    records
      .filter((record) => Number(record.current_data_year) === year)
      .map((record) => `${lineOf(record).padEnd(490)}\r\n`)
      .join(''),
  );
}

/** The made-up people, as the Census Bureau's agesex file, with its rows of totals. */
export function asCensusFile(file: Buffer, years: number[]): string {
  const people = peopleIn(file);
  const ages = [...new Set(people.map(({ age }) => age)), 999];
  const lines = ['MF', 'M', 'F'].flatMap((sexes, code) =>
    ages.map((age) => {
      const own = people.filter((cell) => sexes.includes(cell.sex) && (age === 999 || cell.age === age));
      const counts = years.map((year) => total(own.filter((cell) => cell.year === year).map(({ count }) => count)));
      return [code, age, ...counts].join();
    }),
  );
  return [['SEX', 'AGE', ...years.map((year) => `POPESTIMATE${year}`)].join(), ...lines].join('\n');
}
