// Values are read from a grouping's words where they can be: a spreadsheet turns the codes 1-4 and 2024/01 into dates.
import { ageText } from '@vitalstream/kinds';
import { readMonth } from '../compile/role-values';
import { writtenAge } from '../compile/written-ages';
import { columnName } from '../names';
import type { Category } from '../schema';
import type { FieldSpec } from '../table-spec';
import type { Pair } from './header';

/** A column that comes from a grouping. */
export interface Grouped {
  pair: Pair;
  field: FieldSpec;
  /** Empty for no value. */
  read(label: string, code: string): string;
  /** Whether the export's words label its values. */
  isLabelled?: boolean;
}

const RACES: Category[] = [
  ['W', 'White'],
  ['B', 'Black or African American'],
  ['N', 'American Indian or Alaska Native'],
];
const CODED_RACES = new Map<string, [name: string, Category[]]>([
  ['race', ['bridged_race', [...RACES, ['A', 'Asian or Pacific Islander']]]],
  [
    'single_race_6',
    [
      'single_race',
      [...RACES, ['A', 'Asian'], ['P', 'Native Hawaiian or Other Pacific Islander'], ['M', 'More than one race']],
    ],
  ],
]);
/** Finest first. */
const AGES = ['single_year_ages', 'five_year_age_groups', 'ten_year_age_groups', 'age_group'];
const NOT_STATED = /^(?:not stated|not available|unknown)$/i;

/** Whether a grouping or a filter of this name narrows the deaths, and not the people. */
export const isAboutTheDeath = (name: string) =>
  /cause|icd|^[mu]cd_|mechanism|intent|injury|place_of_death|autopsy|drug|weekday/.test(name);

export const overlaps = (name: string) => /(?:^|_)(?:113|130)_|^mcd_|^multiple_cause/.test(name);

const yearIn = (label: string, code: string) => /\b(?:19|20)\d\d\b/.exec(`${label} ${code}`)?.[0] ?? '';
const monthIn = (label: string, code: string) =>
  String(readMonth(label.slice(0, 3)) ?? /\/(\d\d)$/.exec(code)?.[1] ?? '');
const weekIn = (label: string, code: string) => /week (\d\d?)\b/i.exec(label)?.[1] ?? /\/(\d\d)$/.exec(code)?.[1] ?? '';

function ageIn(label: string): string {
  const interval = writtenAge(label);
  return interval ? ageText(interval) : NOT_STATED.test(label) ? '' : label;
}

/** A spreadsheet drops the zero in front of a state's or a county's code. */
function codeOf(name: string): Grouped['read'] {
  const digits = /(?:^|_)state$/.test(name) ? 2 : /(?:^|_)county$/.test(name) ? 5 : 0;
  return (_, code) => (digits > 0 && /^\d+(?:\.0)?$/.test(code) ? code.replace('.0', '').padStart(digits, '0') : code);
}

/** The columns of an export's groupings. Those of `year`, `month`, `week`, `age` and `sex` hold their roles. */
export function groupingsOf(pairs: readonly Pair[]): Grouped[] {
  const names = pairs.map(({ heading }) => columnName(heading));
  const finestAge = AGES.find((name) => names.includes(name));
  // A week belongs to its MMWR year, which at New Year is not the calendar's.
  const period = ['mmwr_week', 'month', 'year', 'mmwr_year'].find((name) => names.includes(name));
  return pairs.flatMap((pair, place): Grouped[] => {
    const own = names[place];
    const column = (
      name: string,
      type: FieldSpec['type'],
      read: Grouped['read'],
      more?: Partial<FieldSpec>,
    ): Grouped => {
      return { pair, read, field: { name, heading: name, title: pair.heading, type, ...more } };
    };
    const year = column('year', 'integer', yearIn);
    if (own === period) {
      if (own === 'mmwr_week') return [year, column('week', 'integer', weekIn)];
      return own === 'month' ? [year, column('month', 'integer', monthIn)] : [year];
    }
    if (own === (period === 'mmwr_week' ? 'mmwr_year' : 'year')) return [];
    if (own === 'year' || own === 'month')
      return [column(`calendar_${own}`, 'integer', own === 'year' ? yearIn : monthIn)];
    if (own === finestAge) return [column('age', 'text', ageIn)];
    if (own === 'sex' || own === 'gender') return [column('sex', 'text', (label) => label)];
    if (own === 'hispanic_origin')
      return [column(own, 'boolean', (label) => (NOT_STATED.test(label) ? '' : String(!/^not/i.test(label))))];
    const [name, categories] = CODED_RACES.get(own) ?? [];
    if (!name) return [{ ...column(own, 'text', codeOf(own)), isLabelled: true }];
    const codes = new Map(categories?.map(([code, label]) => [label, String(code)]));
    const read: Grouped['read'] = (label, code) => codes.get(label) ?? (NOT_STATED.test(label) ? '' : code);
    return [{ ...column(name, 'text', read, { categories }), isLabelled: true }];
  });
}
