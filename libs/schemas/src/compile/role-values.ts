// How the text of a field with a role is read. Each reader gives null for a known unknown, and undefined for the unusable.
import { readCode } from '@vitalstream/causes';
import type { AgeInterval } from '@vitalstream/declarations';
import { ageIntervalOf, integer, month } from '@vitalstream/kinds';
import {
  isTotalWord,
  normalise,
  OLDEST_AGE,
  parseUngroupedNumber,
  parseYearOfDate,
  withoutLabel,
} from '@vitalstream/values';
import type { AgeForm, AgeUnit } from '../schema';
import type { FieldSpec } from '../table-spec';
import { fieldReader, missingTest } from './fields';
import { isPlaceholder, looseText, withoutPointZero } from './words';
import { writtenAge } from './written-ages';

export const YEAR = integer('Year', { min: 1000, max: 2200 });
export const MONTH = month();
export const WEEK = integer('Week', { min: 1, max: 53 });

const SEXES = new Map([
  ...'f female females woman women girl femenino feminino mujer mujeres mulher femme weiblich'
    .split(' ')
    .map((word) => [word, 'F'] as const),
  ...'m male males man men boy masculino hombre hombres varon homem homme mannlich'
    .split(' ')
    .map((word) => [word, 'M'] as const),
]);

export const readSex = (text: string) => SEXES.get(normalise(withoutLabel(text)));
export const readMonth = (text: string) => MONTH.parse(text, {});
export const readWeek = (text: string) => WEEK.parse(text.replace(/^(?:\d{4}-?)?w(?:eek)? ?/i, ''), {});

export const readYear = (text: string) => YEAR.parse(text, {}) ?? YEAR.parse(String(parseYearOfDate(text)), {});

/** ICD-10 has one place after the category. Its clinical modifications add more, which are cut. */
export const readCause = (text: string) => readCode(text.replace(/^(\*?\w{3}\.?\w)[\dX]{0,2}[ADS]?[*+†]?$/i, '$1'));

/** Reads a field's label where it has one that fits, and otherwise its value. */
export function roleReader<Value>(field: FieldSpec, read: (text: string) => Value | undefined) {
  const isBlank = missingTest(field);
  const labels = new Map(field.categories?.map(([value, label]) => [value, label]));
  const category = field.categories && fieldReader(field);
  return (text: string): Value | null | undefined => {
    if (isBlank(text)) return null;
    const label = labels.get(category?.(text) as string);
    const value = label === undefined ? read(text) : (read(label) ?? (isPlaceholder(label) ? null : read(text)));
    return value === undefined && (isPlaceholder(text) || (field.hasTotals && isTotalWord(text))) ? null : value;
  };
}

const PER_YEAR = { minutes: 525_600, hours: 8760, days: 365, weeks: 52.18, months: 12 };

function ageIn(unit: AgeUnit | undefined, amount: number | undefined): AgeInterval | null {
  if (unit === undefined || amount === undefined || amount < 0) return null;
  let years = amount;
  if (unit === 'years+100') years += 100;
  // Registries write 99 or 999 for an infant whose exact age is not stated.
  else if (unit !== 'years') years = amount === 99 || amount === 999 ? 0 : amount / PER_YEAR[unit];
  return years > OLDEST_AGE ? null : [Math.floor(years), Math.floor(years)];
}

const looseMap = <Value>(record: Record<string, Value>) =>
  new Map(Object.entries(record).map(([text, value]) => [looseText(text), value]));

/** Reads an age from the texts of its field and, in one form, of its unit's. What a form doesn't list is unknown. */
export function ageReader(
  field: FieldSpec,
  { unitDigit, units, groups }: Omit<AgeForm, 'field'>,
): (text: string, unit?: string) => AgeInterval | null | undefined {
  const isBlank = missingTest(field);
  if (unitDigit) {
    return (text) => {
      const digits = withoutPointZero(text).padStart('0' in unitDigit ? (field.width ?? 0) : 0, '0');
      return isBlank(text) || !/^\d{2,}$/.test(digits) ? null : ageIn(unitDigit[digits[0]], Number(digits.slice(1)));
    };
  }
  if (units) {
    const unitOf = looseMap(units);
    return (text, unit = '') => (isBlank(text) ? null : ageIn(unitOf.get(looseText(unit)), parseUngroupedNumber(text)));
  }
  if (!groups) return roleReader(field, writtenAge);
  const intervals = looseMap(groups);
  return (text) => ageIntervalOf(intervals.get(looseText(text)) ?? '');
}
