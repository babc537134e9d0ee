import type { Column } from '@vitalstream/declarations';
import {
  type Conventions,
  groupingMarkOf,
  isBound,
  isMissing,
  otherMark,
  parseNumber,
  parseUngroupedNumber,
  parseYearOfDate,
  withoutLabel,
} from '@vitalstream/values';

export interface NumberOptions extends Partial<Column> {
  min?: number;
  max?: number;
}

/** `readings` gives what the text may mean, likeliest first. The first that the column can hold is taken. */
function numeric(
  title: string,
  type: 'integer' | 'number',
  readings: (text: string, conventions: Conventions) => (number | undefined)[],
  { min = -Infinity, max = Infinity, ...options }: NumberOptions,
): Column {
  const fits = (value: number | undefined) =>
    value !== undefined && value >= min && value <= max && (type === 'number' || Number.isSafeInteger(value));
  const bounds = max < Infinity ? ` from ${min} to ${max}` : min > -Infinity ? ` of at least ${min}` : '';
  return {
    title,
    type,
    expects: `${type === 'integer' ? 'a whole number' : 'a number'}${bounds}`,
    parse: (text, conventions) => (isMissing(text) ? null : readings(text, conventions).find(fits)),
    ...options,
  };
}

const asGrouped = (text: string) => parseNumber(text, { decimalMark: otherMark(groupingMarkOf(text)) });

/** Without a file to show the mark, as in a parameter, 2,015 and 2.015 are both grouped. */
const usuallyWhole = (text: string, { decimalMark }: Conventions) => [
  decimalMark && !isBound(text) ? parseNumber(text, { decimalMark }) : asGrouped(text),
];
const USUALLY_WHOLE = { convention: 'decimalMark', usuallyWhole: true } as const;

/** Between bounds, only one reading fits 53.000 or 2.015. Without them, it takes the file to show which is meant. */
export function integer(title: string, options: NumberOptions = {}): Column {
  return options.max === undefined
    ? numeric(title, 'integer', usuallyWhole, { ...USUALLY_WHOLE, ...options })
    : numeric(title, 'integer', (text) => [parseUngroupedNumber(text), asGrouped(text)], options);
}

/** A whole number that is never grouped. */
export const smallInteger = (title: string, options: NumberOptions = {}): Column =>
  numeric(title, 'integer', (text) => [parseUngroupedNumber(text)], options);

/** A sum of money that is published in whole dollars or in cents. */
export const dollars = (title: string, options: NumberOptions = {}): Column =>
  numeric(title, 'number', usuallyWhole, { ...USUALLY_WHOLE, min: 0, unit: 'US$', ...options });

/** A number that may be large enough to be grouped, so that only its file can show what 1,234 means. */
export function amount(title: string, options: NumberOptions = {}): Column {
  const readings = (text: string, conventions: Conventions) => [parseNumber(text, conventions)];
  return numeric(title, 'number', readings, { convention: 'decimalMark', ...options });
}

/** A number that is never grouped. */
export function decimal(title: string, options: NumberOptions = {}): Column {
  return numeric(title, 'number', (text) => [parseUngroupedNumber(text)], options);
}

export const count = (title: string, options: NumberOptions = {}): Column => integer(title, { min: 0, ...options });

export const percent = (title: string, options: NumberOptions = {}): Column =>
  decimal(title, { min: 0, max: 100, unit: '%', ...options });

export function year(options: NumberOptions = {}): Column {
  const readings = (text: string) => [parseUngroupedNumber(withoutLabel(text)), asGrouped(text), parseYearOfDate(text)];
  return numeric('Year', 'integer', readings, { min: 1900, max: 2100, ...options });
}
