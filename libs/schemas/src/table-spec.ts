import { createHash } from 'node:crypto';
import type { Spec } from '@vitalstream/declarations';
import type { DateOrder, DecimalMark } from '@vitalstream/values';
import type { Category, RoleFields } from './schema';

/** `empty` is a field that has had no value yet, so that a later file may still decide. */
export type FieldType = 'text' | 'integer' | 'number' | 'boolean' | 'date' | 'empty';

/** One of a file's columns, and how to read it. */
export interface FieldSpec {
  /** Made from the heading, and unique in its table. */
  name: string;
  heading: string;
  type: FieldType;
  /** Whether a schema gave the type. */
  stated?: boolean;
  title?: string;
  description?: string;
  /** Texts that mean no value. Text with such a list has no others, so that `NA` can be Namibia. */
  missing?: string[];
  categories?: Category[];
  trueValues?: string[];
  falseValues?: string[];
  /** Of a date, such as `%d%m%Y`. */
  format?: string;
  dateOrder?: DateOrder;
  /** Where years have two digits, and some would lie ahead: a later year is of the century before. */
  lastYear?: number;
  decimalMark?: DecimalMark;
  /** How many digits an age with a unit digit has, as a spreadsheet drops the zeros in front. */
  width?: number;
  /** Whether a word such as `Total` stands among values that cannot hold it. A column of its own then keeps it. */
  hasTotals?: boolean;
  /** It serves only to skip rows, and is no column. */
  unstored?: boolean;
}

/** A line of one file that is no row. Its `text` stands nowhere else in its field. */
export interface Stray {
  field: string;
  text: string;
  kind: 'units' | 'sum' | 'note';
}

/** What is known of the query behind an export of CDC WONDER. */
export interface WonderFacts {
  /** The filters on what is not grouped. Exports can share a table only if these are equal. */
  scope: string[];
  someCauses: boolean;
}

/** All that it takes to read a file of a user's table, and to ask about its rows. Fields are referred to by `name`. */
export interface TableSpec {
  name: string;
  /** The hash of the schema that the user stated. */
  edition?: string;
  title?: string;
  description?: string;
  source?: string;
  place?: string;
  selection?: string[];
  provisionalYears?: number[];
  fields: FieldSpec[];
  roles: RoleFields;
  /** The year of every row, where no field has it. */
  year?: number;
  key?: string[];
  totals?: [field: string, values: string[]][];
  strays?: Stray[];
  population?: string;
  aboutTheDeath?: string[];
  overlapping?: string[];
  notes?: string[];
  cautions?: string[];
  wonder?: WonderFacts;
}

export const hashOf = (json: string) => createHash('sha256').update(json).digest('hex').slice(0, 24);

export function encodeSpec(table: TableSpec): Spec {
  const json = JSON.stringify(table);
  return { hash: hashOf(json), json };
}

export const decodeSpec = ({ json }: Spec) => JSON.parse(json) as TableSpec;

export const isNumeric = (type: FieldType) => type === 'integer' || type === 'number';

/** The type that holds the values of both, if there is one. */
export function commonType(a: FieldType, b: FieldType): FieldType | undefined {
  if (a === b || b === 'empty') return a;
  if (a === 'empty') return b;
  return isNumeric(a) && isNumeric(b) ? 'number' : undefined;
}

/** What, besides its bytes, decides a file's rows. The same bytes read otherwise are no duplicate. */
export const conventionsOf = ({ year, fields }: TableSpec): string =>
  [
    year,
    ...new Set(
      fields.flatMap(({ dateOrder, decimalMark }) => [dateOrder ?? [], decimalMark === ',' ? ',' : []].flat()),
    ),
  ].join(' ');
