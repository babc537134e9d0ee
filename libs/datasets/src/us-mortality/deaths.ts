import type { Layout, Table } from '@vitalstream/declarations';
import { COUNT_HEADERS } from '@vitalstream/values';
import { exportLayout } from '../common/layouts';
import { DEATH_COLUMNS } from './columns';
import {
  AGE_FROM_ONE_FIELD,
  AGE_FROM_TWO_FIELDS,
  BRIDGED_RACE,
  EDUCATION,
  HISPANIC_ORIGIN,
  LISTED_CAUSES,
  LISTED_FIELDS,
} from './derivations';
import { DEATH_ROLES, DERIVED_RACES } from './roles';
import { explainOlderRecord, STATES_ONLY, YEAR_FROM_2003 } from './scope';

const listedFields = <T>(field: (slot: number) => T) =>
  Object.fromEntries(LISTED_FIELDS.map((name, at) => [name, field(at + 1)]));

const SHARED_COLUMNS = { ...EDUCATION, hispanic_origin: HISPANIC_ORIGIN, any_cause: LISTED_CAUSES };
/** Whole years are published without these, and extracts often leave them out. */
const OFTEN_ABSENT = ['race_40', 'hispanic_origin', 'any_cause'];

const KAGGLE: Layout = {
  id: 'kaggle',
  title: "Kaggle's yearly files, and its older DeathRecords.csv",
  fields: {
    year: ['current_data_year'],
    month: ['month_of_death'],
    weekday: ['day_of_week_of_death'],
    sex: ['sex'],
    age_unit: ['detail_age_type', 'AgeType'],
    age_number: ['detail_age', 'Age'],
    age_group: ['age_recode_12'],
    age_recode_52: ['age_recode_52'],
    resident_status: ['resident_status'],
    education_1989: ['education_1989_revision'],
    education_2003: ['education_2003_revision'],
    education_flag: ['education_reporting_flag'],
    marital_status: ['marital_status'],
    place_of_death: ['place_of_death_and_decedents_status'],
    injury_at_work: ['injury_at_work'],
    manner: ['manner_of_death'],
    disposition: ['method_of_disposition'],
    autopsy: ['autopsy'],
    activity: ['activity_code'],
    place_of_injury: ['place_of_injury_for_causes_w00_y34_except_y06_and_y07_', 'PlaceOfInjury'],
    cause: ['icd_code_10th_revision', 'icd_code_10', 'Icd10Code'],
    cause_113: ['113_cause_recode', 'CauseRecode113', 'X113_cause_recode'],
    race: ['race_recode_3'],
    race_detail: ['race'],
    race_40: ['race_recode_40'],
    hispanic: ['hispanic_originrace_recode'],
    origin_code: ['hispanic_origin'],
    ...listedFields((slot) => [`record_condition_${slot}`]),
  },
  requires: ['year'],
  columns: { age: AGE_FROM_TWO_FIELDS, ...SHARED_COLUMNS },
  lacks: OFTEN_ABSENT,
};

/** Each field's first and last position in NCHS's record, then NBER's names for it. */
const RECORD: Record<string, readonly [first: number, last: number, ...headers: string[]]> = {
  resident_status: [20, 20, 'restatus'],
  state: [21, 22, 'stateoc'],
  education_1989: [61, 62, 'educ1989', 'educ89'],
  education_2003: [63, 63, 'educ2003'],
  education_flag: [64, 64, 'educflag'],
  month: [65, 66, 'monthdth'],
  sex: [69, 69, 'sex'],
  packed_age: [70, 73, 'age'],
  age_recode_52: [75, 76, 'ager52'],
  age_group: [79, 80, 'ager12'],
  place_of_death: [83, 83, 'placdth'],
  marital_status: [84, 84, 'marstat'],
  weekday: [85, 85, 'weekday'],
  year: [102, 105, 'year'],
  injury_at_work: [106, 106, 'injwork'],
  manner: [107, 107, 'mandeath'],
  disposition: [108, 108, 'methdisp'],
  autopsy: [109, 109, 'autopsy'],
  activity: [144, 144, 'activity'],
  place_of_injury: [145, 145, 'injury'],
  cause: [146, 149, 'ucod'],
  cause_113: [154, 156, 'ucr113'],
  ...listedFields((slot) => [339 + 5 * slot, 342 + 5 * slot, `record_${slot}`] as const),
  race_detail: [445, 446, 'race'],
  race: [449, 449, 'racer3'],
  origin_code: [484, 486, 'hispanic'],
  hispanic: [488, 488, 'hspanicr'],
  race_40: [489, 490, 'racer40'],
};

const mapRecord = <T>(part: (field: (typeof RECORD)[string]) => T) =>
  Object.fromEntries(Object.entries(RECORD).map(([name, field]) => [name, part(field)]));

const RECORD_FIELDS = mapRecord(([, , ...headers]) => headers);
const RECORD_COLUMNS = { year: YEAR_FROM_2003, age: AGE_FROM_ONE_FIELD, ...SHARED_COLUMNS, ...BRIDGED_RACE };

const NBER: Layout = {
  id: 'nber',
  title: "NBER's CSV files",
  fields: { ...RECORD_FIELDS, year: ['year', 'datayear'], educ: ['educ'] },
  requires: [
    'year',
    ['resident_status', 'month', 'age_group', 'age_recode_52', 'manner', 'disposition', 'cause', 'cause_113', 'race'],
  ],
  columns: RECORD_COLUMNS,
  scope: STATES_ONLY,
  lacks: OFTEN_ABSENT,
};

const FIXED_WIDTH: Layout = {
  id: 'nchs',
  title: "NCHS's fixed-width files, from 2003",
  fields: RECORD_FIELDS,
  requires: [],
  positions: mapRecord(([first, last]) => [first, last] as const),
  // The resident status, month, sex, age and year, each in its place.
  recognises: (line) => /^.{19}[1-4].{44}[01]\d..[MF]\d{4}.{28}(?:19|20)\d\d/.test(line),
  explainOlder: explainOlderRecord,
  columns: RECORD_COLUMNS,
  scope: STATES_ONLY,
};

/** The scripts that turn NCHS's files into CSV descend from one, and share its names. Their Education is in either coding. */
const PARSED: Layout = {
  id: 'parsed',
  title: "NCHS's files, as the usual parsers write them",
  fields: {
    ...KAGGLE.fields,
    year: ['Data_Year', 'Current_Data_Year'],
    weekday: ['DOW_of_Death'],
    age_unit: ['Age_Key'],
    age_number: ['Age_Value'],
    education_1989: ['Education_89_Rev'],
    education_2003: ['Education_03_Rev'],
    education_flag: ['Education_Rep_Flag'],
    place_of_death: ['Place_Of_Death'],
    injury_at_work: ['Injured_At_Work'],
    place_of_injury: ['Place_Of_Causal_Injury'],
    cause: ['ICD10'],
    cause_113: ['Cause_Recode_113'],
    race_detail: ['Race', 'Bridged_Race'],
    hispanic: ['Hispanic_Origin_Recode'],
    ...listedFields((slot) => [`RA${slot}`]),
  },
  requires: ['year', ['resident_status', 'month', 'age_unit', 'age_group', 'manner', 'cause', 'cause_113']],
  columns: { ...RECORD_COLUMNS, age: AGE_FROM_TWO_FIELDS },
  lacks: OFTEN_ABSENT,
};

// Any file about people may have a year, a month, a sex, an age and a race, each in codes of its own.
const EXPORT = exportLayout(DEATH_COLUMNS, [
  'year',
  [
    ...['resident_status', 'age_recode_52', 'education_level', 'marital_status', 'place_of_death', 'injury_at_work'],
    ...['disposition', 'place_of_injury', 'cause', 'cause_113', 'race_detail', 'race_40', 'manner', 'education_coding'],
  ],
]);

export const deaths: Table = {
  name: 'deaths',
  title: 'Deaths',
  source: 'National Center for Health Statistics',
  description: 'One row for each death certificate. It has no key: equal rows are different people.',
  revision: 2,
  columns: DEATH_COLUMNS,
  derived: DERIVED_RACES,
  roles: DEATH_ROLES,
  period: 'year',
  countHeaders: COUNT_HEADERS,
  layouts: [KAGGLE, NBER, PARSED, FIXED_WIDTH, { ...EXPORT, lacks: OFTEN_ABSENT }],
};
