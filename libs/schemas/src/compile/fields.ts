import type { Value } from '@vitalstream/columns';
import type { Column } from '@vitalstream/declarations';
import { amount, boolean, coded, date, integer, text } from '@vitalstream/kinds';
import { isMissing, isTotalWord, parseBoolean, parseNumber } from '@vitalstream/values';
import { dateReaderOf } from '../date-format';
import { TABLE_LIMITS } from '../limits';
import { type FieldSpec, isNumeric } from '../table-spec';
import { isPlaceholder, withoutPointZero } from './words';

/** Null is missing, and undefined is unusable. */
export type Read = (text: string) => Value | undefined;

export function missingTest({ type, missing }: FieldSpec): (text: string) => boolean {
  if (!missing) return isMissing;
  const listed = new Set(['', ...missing]);
  return (text) => listed.has(text) || listed.has(withoutPointZero(text)) || (type !== 'text' && isMissing(text));
}

/** 85+ and 10- are bounds, and no numbers. */
export const isBounded = (text: string) => /[-+]$/.test(text);

function valueReader(field: FieldSpec): Read {
  const { type, decimalMark, trueValues = [], falseValues = [] } = field;
  if (type === 'date') return dateReaderOf(field);
  if (type === 'boolean')
    return (text) => (trueValues.includes(text) ? true : falseValues.includes(text) ? false : parseBoolean(text));
  if (!isNumeric(type)) return (text) => text.replace(/\s+/g, ' ');
  return (text) => {
    const number = isBounded(text) ? undefined : parseNumber(text, { decimalMark });
    return type === 'number' || Number.isSafeInteger(number) ? number : undefined;
  };
}

/** How a file's text becomes the field's value. */
export function fieldReader(field: FieldSpec): Read {
  const isBlank = missingTest(field);
  const { parse } = columnOf(field);
  const read = field.categories ? (text: string) => parse(text, {}) : valueReader(field);
  return (text) => {
    if (isBlank(text)) return null;
    const value = read(text);
    if (value !== undefined || field.categories) return value;
    return isPlaceholder(text) || (field.hasTotals && isTotalWord(text)) ? null : undefined;
  };
}

/** The field as a column. Its `parse` reads parameters, which don't follow any file's conventions. */
export function columnOf(field: FieldSpec): Column {
  const { type, categories, description, format } = field;
  const title = field.title ?? (field.heading || field.name);
  // Inference has settled the conventions already.
  const options = { description, convention: undefined };
  if (categories) {
    const codes = categories.map(([value, label = String(value)]) => [value, label] as const);
    return coded(title, codes, { ...options, ...(categories.every(([, label]) => !label) && { label: undefined }) });
  }
  if (type === 'integer') return integer(title, options);
  if (type === 'number') return amount(title, options);
  if (type === 'boolean') return boolean(title, options);
  if (type === 'date')
    return date(title, { ...options, ...(format && { expects: `a date as ${format} or 2015-01-31` }) });
  const isBlank = missingTest(field);
  const parse = (given: string) => (isBlank(given) ? null : given.replace(/\s+/g, ' '));
  return text(title, { ...options, maxDistinct: TABLE_LIMITS.distinctValues, parse });
}

/** Whether the scanner may take every simple decimal as it stands, which is far faster where values hardly repeat. */
export const isPlain = ({ type, decimalMark, missing = [] }: FieldSpec) =>
  type === 'number' && decimalMark !== ',' && !missing.some((text) => /\d/.test(text));
