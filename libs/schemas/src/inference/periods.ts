// Which fields tell the time of a row, by a schema's roles or by their names.
import type { FieldSpec, TableSpec } from '../table-spec';

const PART_OF_YEAR = /month|week(?!day)|(?<!up)date|updated?$|quarter|^day$/;

export const isPartOfYear = ({ name }: FieldSpec, { roles: { month, week, date } }: TableSpec): boolean =>
  PART_OF_YEAR.test(name) || [month, week, date].includes(name);

export const isYear = ({ name }: FieldSpec, { roles }: TableSpec): boolean =>
  name === roles.year || /(?:year|^yr)$/.test(name);

export const isPeriod = (field: FieldSpec, table: TableSpec): boolean =>
  isPartOfYear(field, table) || isYear(field, table) || field.name.includes('year');
