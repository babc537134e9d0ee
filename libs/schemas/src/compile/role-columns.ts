import { CAUSE } from '@vitalstream/causes';
import type { Value } from '@vitalstream/columns';
import type { Column, Derivation } from '@vitalstream/declarations';
import { ageIntervals, ageText, coded, integer } from '@vitalstream/kinds';
import { OLDEST_AGE } from '@vitalstream/values';
import { ageFormOf, fieldsOfRole } from '../role-fields';
import { type FieldSpec, isNumeric, type TableSpec } from '../table-spec';
import { fieldReader, type Read } from './fields';
import {
  ageReader,
  MONTH,
  readCause,
  readMonth,
  readSex,
  readWeek,
  readYear,
  roleReader,
  WEEK,
  YEAR,
} from './role-values';

/** A column, and how it comes from a file's fields. */
export type Declared = [name: string, column: Column, derivation: Derivation];

const SEX = coded(
  'Sex',
  [
    ['F', 'Female'],
    ['M', 'Male'],
  ],
  { expects: 'F or M, in letters or words, or a code that the schema labels so' },
);
const AGE = integer('Age', {
  min: 0,
  max: OLDEST_AGE,
  unit: 'years',
  expects: 'an age, such as 37, 25-34 years or 85+',
});

/** Registries run codes together, as in `*I219*I10X`. */
const splitCodes = (text: string) =>
  text.match(/[a-z]\d\d(?:\.?[\dx]+)?(?:(?<=[\dx]{3})[ads]\b)?|[^\s,;|/*[\]"'+†]+/gi) ?? [];

export const derivedFrom = ({ name }: FieldSpec, read: Read): Derivation => ({
  from: [name],
  read: ([text = '']) => read(text),
});

function periodColumns(table: TableSpec, fieldOf: (name: string) => FieldSpec): Declared[] {
  const { date, year, month, week } = table.roles;
  const partOf = (name: string, read: Read, start: number, end: number): Derivation => {
    const field = fieldOf(name);
    if (field.type !== 'date') return derivedFrom(field, roleReader(field, read));
    const readDate = fieldReader(field);
    // A spreadsheet saves the year 2010 as a day of 1905, which `readYear` undoes.
    if (name === year && name !== date)
      return derivedFrom(field, (text) => readYear(String(readDate(text) ?? '')) ?? null);
    // The date's own column reports what is unusable.
    return derivedFrom(field, (text) => Number(String(readDate(text) ?? '').slice(start, end)) || null);
  };
  const columns: Declared[] = [];
  const [yearField, monthField] = [year ?? date, month === null ? null : (month ?? date)];
  if (yearField) columns.push(['year', YEAR, partOf(yearField, readYear, 0, 4)]);
  else if (table.year) columns.push(['year', YEAR, derivedFrom(table.fields[0], () => table.year)]);
  if (monthField) columns.push(['month', MONTH, partOf(monthField, readMonth, 5, 7)]);
  if (week) columns.push(['week', WEEK, derivedFrom(fieldOf(week), roleReader(fieldOf(week), readWeek))]);
  return columns;
}

/** `age` is the single age. Where a field may hold groups, `age_span` has every row's interval. */
function ageColumns({ roles }: TableSpec, fieldOf: (name: string) => FieldSpec): Declared[] {
  const form = ageFormOf(roles);
  if (!form) return [];
  const field = fieldOf(form.field);
  const from = fieldsOfRole(roles, 'age');
  const intervalOf = ageReader(field, form);
  const single: Derivation['read'] = ([text = '', unit]) => {
    const interval = intervalOf(text, unit);
    return interval && (interval[0] === interval[1] ? interval[0] : null);
  };
  const span: Derivation['read'] = ([text = '']) => {
    const interval = intervalOf(text);
    return interval ? ageText(interval) : null;
  };
  const areYears = form.unitDigit ?? form.units ?? (isNumeric(field.type) && !field.categories && !form.groups);
  const age: Declared = ['age', AGE, { from, read: single }];
  return areYears ? [age] : [age, ['age_span', ageIntervals('Ages'), { from, read: span }]];
}

function causeColumns({ roles }: TableSpec, fieldOf: (name: string) => FieldSpec): Declared[] {
  const readerOf = (name: string) => roleReader({ ...fieldOf(name), categories: undefined }, readCause);
  const [underlying, listed] = [fieldsOfRole(roles, 'cause'), fieldsOfRole(roles, 'any_cause')];
  const columns: Declared[] = [];
  if (underlying.length > 0) {
    const readers = underlying.map(readerOf);
    const firstFilled = (texts: readonly (string | undefined)[]): Value | undefined => {
      const causes = readers.map((read, at) => read(texts[at] ?? ''));
      return causes.every((cause) => cause === null) ? null : causes.find((cause) => cause !== null);
    };
    columns.push(['cause', CAUSE, { from: underlying, read: firstFilled }]);
  }
  if (listed.length > 0) {
    const readers = listed.map(readerOf);
    const read: Derivation['read'] = ([item = '']) =>
      readers.some((read) => read(item) === null) ? null : readCause(item);
    const split = (text: string) => (read([text], {}) === null ? [] : splitCodes(text));
    const column = {
      ...CAUSE,
      title: 'Any cause',
      description: 'Every cause on the certificate, each once.',
      list: true,
    };
    columns.push([
      'any_cause',
      column,
      { from: listed, read, split, ...(underlying.length > 0 && { including: 'cause' }) },
    ]);
  }
  return columns;
}

/** The columns of fixed names that a table's roles give it. */
export function roleColumns(table: TableSpec): Declared[] {
  const fieldOf = (name: string) => table.fields.find((field) => field.name === name) as FieldSpec;
  const sex = table.roles.sex ? [fieldOf(table.roles.sex)] : [];
  return [
    ...periodColumns(table, fieldOf),
    ...sex.map((field): Declared => ['sex', SEX, derivedFrom(field, roleReader(field, readSex))]),
    ...ageColumns(table, fieldOf),
    ...causeColumns(table, fieldOf),
  ];
}
