import type { Value } from '@vitalstream/columns';
import type { Column, Derivation } from '@vitalstream/declarations';
import { counted } from '@vitalstream/values';
import { range } from '../common/rows';
import { type Code, coded, integer } from '../kinds';
import { DEATH_COLUMNS } from './columns';

export const LAST_YEAR_OF_BRIDGED_RACE = 2020;
const NOT_STATED = 999;

const AGE_UNIT = coded(
  'Unit of age',
  [
    ['1', 'Years'],
    ['2', 'Months'],
    ['4', 'Days'],
    ['5', 'Hours'],
    ['6', 'Minutes'],
  ],
  { missing: ['9', 'Age not stated'] },
);
const AGE_NUMBER = integer('Age in its unit', { min: 0, max: NOT_STATED });
const PACKED_AGE = integer('Unit and age', { min: 1000, max: 9999 });
const ORIGIN_CODE = integer('Code of origin', { min: 0, max: 999 });
const SCHOOL_NUMBER = integer('Years of school', { min: 0, max: 99 });
const yearsOf = (school: string, before: number) =>
  range(1, 4).map((years): Code => [before + years, `${counted(years, 'year')} of ${school}`]);
const SCHOOL_LABEL = coded('Years of school', [
  [0, 'No formal education'],
  // The label of 1 to 8 years, which are all of one level.
  [8, 'Years of elementary school'],
  ...yearsOf('high school', 8),
  ...yearsOf('college', 12),
  [17, '5 or more years of college'],
  [99, 'Not stated'],
]);
const EDUCATION_FLAG = coded('Education flag', [
  [0, '1989 revision of education item on certificate'],
  [1, '2003 revision of education item on certificate'],
  [2, 'No education item on certificate'],
]);

const read = (column: Column, text: string | undefined) => column.parse(text ?? '', {});
const yearsOfSchool = (text: string | undefined) => read(SCHOOL_NUMBER, text) ?? read(SCHOOL_LABEL, text);

function ageInYears(unitText: string | undefined, numberText: string | undefined): Value | undefined {
  const unit = read(AGE_UNIT, unitText);
  if (unit === null || unit === undefined) return unit;
  // An infant's age is 0 even when its months or days are not stated.
  if (unit !== '1') return 0;
  return read(AGE_NUMBER, numberText) === NOT_STATED ? null : read(DEATH_COLUMNS.age, numberText);
}

export const AGE_FROM_TWO_FIELDS: Derivation = {
  from: ['age_number', 'age_unit'],
  needs: ['age_number', 'age_unit'],
  read: ([number, unit]) => ageInYears(unit, number),
  expects: 'an age, and beside it its unit: 1 for years (up to 135), 2 months, 4 days, 5 hours or 6 minutes',
};

/** Four digits, of which the first is the unit. */
export const AGE_FROM_ONE_FIELD: Derivation = {
  from: ['packed_age'],
  expects:
    "NCHS's four digits, of which the first is the unit, such as 1045 for 45 years. For ages in plain years, head the " +
    'columns as in the export of deaths',
  read([text]) {
    const packed = read(PACKED_AGE, text);
    return typeof packed === 'number' ? ageInYears(String(packed)[0], String(packed).slice(1)) : packed;
  },
};

/** The older Kaggle file writes a blank as 0. */
function education2003(text: string | undefined): Value | undefined {
  return read(SCHOOL_NUMBER, text) === 0 ? null : read(DEATH_COLUMNS.education, text);
}

interface Education {
  /** Years of school, in the 1989 coding. */
  years: Value | undefined;
  /** The 2003 code. */
  degree: Value | undefined;
  flag: Value | undefined;
}

function codingOf({ years, degree, flag }: Education): '1989' | '2003' | null {
  if (flag === 2) return null;
  if (flag === 1) return '2003';
  if (flag === 0) return '1989';
  if (years !== null && (degree === null || degree === '9')) return '1989';
  return degree === null ? null : '2003';
}

/** The level of a value, given the highest value of each level. */
function levelOf(value: Value | undefined, highest: readonly number[], notStated: number): Value | undefined {
  if (value === undefined) return undefined;
  if (value === null || Number(value) === notStated) return null;
  const level = highest.findIndex((top) => Number(value) <= top);
  return level < 0 ? undefined : String(level + 1);
}

function bridgedLevel(education: Education): Value | undefined {
  const coding = codingOf(education);
  if (coding === null) return null;
  return coding === '1989'
    ? levelOf(education.years, [11, 12, 15, 17], 99)
    : levelOf(education.degree, [2, 3, 5, 8], 9);
}

/** NBER's `educ` is the 1989 coding in files that also have `educ2003`, and the 2003 coding in the others. */
function fromEducation(derive: (education: Education) => Value | undefined): Derivation {
  return {
    from: ['education_2003', 'education_1989', 'educ', 'education_flag'],
    read: ([degree, years, either, flag]) =>
      derive({
        years: yearsOfSchool(years ?? (degree === undefined ? undefined : either)),
        degree: education2003(degree ?? either),
        flag: read(EDUCATION_FLAG, flag),
      }),
  };
}

export const EDUCATION: Record<string, Derivation> = {
  education: {
    from: ['education_2003', 'educ'],
    read([degree, either]) {
      const code = education2003(degree ?? either);
      return code === null ? '9' : code;
    },
  },
  education_level: fromEducation(bridgedLevel),
  education_coding: fromEducation(codingOf),
};

/** Later files leave these positions empty, or use them for codes that mean something else. */
export const BRIDGED_RACE: Record<string, Derivation> = Object.fromEntries(
  (['race', 'race_detail', 'hispanic'] as const).map((name): [string, Derivation] => [
    name,
    {
      from: [name, 'year'],
      needs: [name],
      read: ([code, year]) =>
        Number(read(DEATH_COLUMNS.year, year)) > LAST_YEAR_OF_BRIDGED_RACE ? null : read(DEATH_COLUMNS[name], code),
    },
  ]),
);

/** NCHS numbers origins that are not Hispanic from 100, and those that are from 200. */
export const HISPANIC_ORIGIN: Derivation = {
  from: ['origin_code'],
  read([text]) {
    const code = Number(read(ORIGIN_CODE, text));
    return code >= 100 && code <= 299 ? code >= 200 : null;
  },
};

/** The fields of the record axis. The entity axis is not used, as it often lacks the underlying cause. */
export const LISTED_FIELDS = range(1, 20).map((slot) => `listed_${slot}`);

export const LISTED_CAUSES: Derivation = {
  from: LISTED_FIELDS,
  // A slot has a fifth place, for a flag that is no part of the code.
  split: (text) => [text.replace(/^([A-Z]\d\d[\d ])[01]$/, '$1').trim()],
  including: 'cause',
};
