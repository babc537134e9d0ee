import { padded } from '../../kinds';
import type { SampleOptions } from '../../sampling/files';
import { clamp, type Draw, mix, Random, weighted } from '../../sampling/random';
import { range } from '../../common/rows';
import { FIRST_AGES } from '../census-files';
import { ageAtDeath, causeDraws, type SampleCause } from './causes';
import { companionsOf } from './listed-causes';
import { raceDraws, type SampleRace } from './races';
import { ALL_YEARS_WEIGHT, type Origin, SAMPLE_YEARS, type SampleYear, YEARS } from './years';

const CONDITION_SLOTS = 20;

const slots = (axis: string) => [
  `number_of_${axis}_axis_conditions`,
  ...range(1, CONDITION_SLOTS).map((slot) => `${axis}_condition_${slot}`),
];
const HEADER = [
  'resident_status,education_1989_revision,education_2003_revision,education_reporting_flag,month_of_death,sex',
  'detail_age_type,detail_age,age_substitution_flag,age_recode_52,age_recode_27,age_recode_12,infant_age_recode_22',
  'place_of_death_and_decedents_status,marital_status,day_of_week_of_death,current_data_year,injury_at_work',
  'manner_of_death,method_of_disposition,autopsy,activity_code,place_of_injury_for_causes_w00_y34_except_y06_and_y07_',
  'icd_code_10th_revision,358_cause_recode,113_cause_recode,130_infant_cause_recode,39_cause_recode',
  ...slots('entity'),
  ...slots('record'),
  'race,bridged_race_flag,race_imputation_flag,race_recode_3,race_recode_5,hispanic_origin,hispanic_originrace_recode',
  'race_recode_40',
].join(',');

/** Adjacent fields, with what they add to the log odds of cremation. */
type Leaning = { fields: string; cremation: number };
const leaning = (entries: [fields: string, weight: number, cremation: number][]): Draw<Leaning> =>
  weighted(entries.map(([fields, weight, cremation]) => [{ fields, cremation }, weight]));

// prettier-ignore
const EDUCATION = leaning([
  [',1,1', 10, -0.6], [',2,1', 10, -0.2], [',3,1', 37, 0], [',4,1', 11, 0.3], [',5,1', 5, 0.3], [',6,1', 9, 0.4],
  [',7,1', 3.5, 0.5], [',8,1', 1.3, 0.5], [',9,1', 2, 0.5], ['08,,0', 1.5, -0.6], ['10,,0', 1, -0.2], ['12,,0', 5, 0],
  ['14,,0', 1.5, 0.3], ['16,,0', 1.2, 0.4], ['17,,0', 0.6, 0.5], ['99,,0', 0.4, 0.3],
]);
// prettier-ignore
const PLACE = leaning([
  ['1', 30, -0.2], ['2', 6.5, -0.2], ['3', 0.4, 0], ['4', 30, 0.3], ['5', 7, 0.3], ['6', 20, -0.1], ['7', 6, 0.3], ['9', 0.1, 0],
]);
const marital = (single: number, married: number, widowed: number, divorced: number) =>
  leaning([
    ['S', single, 0.1],
    ['M', married, -0.1],
    ['W', widowed, -0.2],
    ['D', divorced, 0.7],
    ['U', 0.7, 0.8],
  ]);
const MARITAL = { young: marital(70, 20, 1, 9), middle: marital(17, 47, 11, 25), old: marital(5, 34, 51, 10) };
const RESIDENT = mix({ 1: 81, 2: 15.6, 3: 3.2, 4: 0.2 });
const WEEKDAY = mix({ 1: 142, 2: 143, 3: 142, 4: 142, 5: 142, 6: 144, 7: 145, 9: 0.05 });
const NATURAL_MANNER = mix({ 7: 84, '': 15.5, 4: 0.3, 5: 0.2 });
const OTHER_DISPOSITION = mix({ U: 55, R: 18, E: 15, O: 7, D: 5 });
const AUTOPSY = { natural: mix({ N: 88, U: 8, Y: 4 }), external: mix({ N: 42, U: 3, Y: 55 }) };
const AT_WORK = mix({ N: 86, U: 12, Y: 2 });
const ACTIVITY = mix({ 9: 96, 0: 0.3, 1: 1, 2: 0.7, 3: 0.2, 4: 0.8, 8: 1 });
const PLACE_OF_INJURY = mix({ 0: 54, 1: 4, 2: 1, 3: 0.3, 4: 6, 5: 3, 6: 0.6, 7: 0.4, 8: 13, 9: 17 });
const CONDITIONS = weighted([23, 25, 20, 13, 8, 5, 3, 1.5, 0.8, 0.4].map((share, at) => [at + 1, share]));
const INFANT_AGE = mix({
  '6,030,,01,01,01,01': 15,
  '5,006,,02,01,01,02': 25,
  '4,003,,05,01,01,05': 14,
  '4,016,,10,01,01,10': 13,
  '2,002,,13,02,01,13': 22,
  '2,007,,18,02,01,18': 11,
});

function ageFields(age: number): string {
  const recode52 = age < 5 ? 22 + age : 26 + Math.floor(age / 5);
  const recode12 = FIRST_AGES.findLastIndex((first) => first <= age) + 1;
  return `1,${padded(age, 3)},,${recode52},${padded(Math.min(26, recode52 - 20), 2)},${padded(recode12, 2)},`;
}
const AGE_FIELDS = range(0, 115).map(ageFields);
const COUNTS = range(0, CONDITION_SLOTS).map((count) => padded(count, 2));
const EMPTY_SLOTS = range(0, CONDITION_SLOTS).map((filled) => ','.repeat(CONDITION_SLOTS - filled));

interface Sources {
  random: Random;
  /** For what goes with the underlying cause. */
  listing: Random;
  causes: Record<Origin, Draw<SampleCause>>;
  /** By age. */
  races: Draw<SampleRace>[];
}

/** Both axes of the conditions on the certificate. An entity starts with its line and its place on that line. */
function conditionFields({ random, listing, causes }: Sources, underlying: string, year: number): string {
  const others = Array.from({ length: CONDITIONS(random) - 1 }, () => causes.usual(random));
  const illnesses = others.filter(({ manner, meanAge }) => !manner && meanAge > 0).map(({ code }) => code);
  const companions = companionsOf(listing, underlying, year);
  const codes = [...new Set([underlying, ...companions, ...illnesses.slice(companions.length)])];
  const entities = codes.map((code, at) => (at < 3 ? `${at + 1}1` : `6${at - 2}`) + code);
  const axis = (slots: string[]) => `${COUNTS[slots.length]},${slots.join()}${EMPTY_SLOTS[slots.length]}`;
  return `${axis(entities)},${axis(codes)}`;
}

function deathLine(sources: Sources, { year, draw }: SampleYear): string {
  const { random, causes, races } = sources;
  const { origin, month } = draw(random);
  const cause = causes[origin](random);
  const age = clamp(Math.round(ageAtDeath(cause, random)), 0, AGE_FIELDS.length - 1);
  const male = random.chance(cause.maleShare);
  const education = EDUCATION(random);
  const race = races[age](random);
  const place = PLACE(random);
  const marriage = (age < 40 ? MARITAL.young : age < 75 ? MARITAL.middle : MARITAL.old)(random);
  const leanings = education.cremation + race.cremation + place.cremation + marriage.cremation;
  const logOdds = leanings + (male ? 0.2 : 0) + (70 - age) / 55 + (year - YEARS[0]) / 12 - 0.5;
  const cremated = random.chance(1 / (1 + Math.exp(-logOdds)));
  const disposition = random.chance(0.15) ? OTHER_DISPOSITION(random) : cremated ? 'C' : 'B';
  const circumstances = cause.manner
    ? `${AT_WORK(random)},${random.chance(0.02) ? '4' : cause.manner},${disposition},${AUTOPSY.external(random)},` +
      `${ACTIVITY(random)},${PLACE_OF_INJURY(random)}`
    : `U,${NATURAL_MANNER(random)},${disposition},${AUTOPSY.natural(random)},,`;
  return (
    `${RESIDENT(random)},${education.fields},${month},${male ? 'M' : 'F'},` +
    `${age === 0 ? INFANT_AGE(random) : AGE_FIELDS[age]},${place.fields},${age < 16 ? 'S' : marriage.fields},` +
    `${WEEKDAY(random)},${year},${circumstances},${cause.code},${cause.recodes},` +
    `${conditionFields(sources, cause.code, year)},${race.fields}`
  );
}

/** Kaggle's 77 columns and the single race, one year after another. */
export function* deathLines({ rows, seed }: SampleOptions): Iterable<string> {
  const sources = {
    random: new Random(seed),
    listing: new Random(-seed),
    causes: causeDraws(),
    races: raceDraws(AGE_FIELDS.length - 1),
  };
  yield HEADER;
  let [row, weight] = [0, 0];
  for (const year of SAMPLE_YEARS) {
    weight += year.weight;
    for (; row < Math.round((rows * weight) / ALL_YEARS_WEIGHT); row++) yield deathLine(sources, year);
  }
}
