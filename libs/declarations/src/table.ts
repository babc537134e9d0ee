import type { Row, Value } from '@vitalstream/columns';
import type { Conventions } from '@vitalstream/values';
import type { Column, DerivedColumn, Tables } from './column';
import type { Remarks } from './remarks';
import type { Roles } from './roles';
import type { Spread, Titled } from './shapes';
import type { Spec } from './spec';

/** How a table's column comes from a file's fields, where it is more than one field parsed by the column. */
export interface Derivation {
  /** The fields that it reads. The file has the column if it has any of them, or all of `needs` when that is given. */
  from: readonly string[];
  needs?: readonly string[];
  /**
   * Runs once for each distinct combination. `texts` are trimmed and in the order of `from`; a field that the file
   * lacks is undefined. It returns what `Column.parse` does. Without it, the column parses the first field.
   */
  read?(texts: readonly (string | undefined)[], conventions: Conventions): Value | undefined;
  /**
   * For a list column, every field holds any number of items, and `read` gets one at a time. This cuts a field's trimmed
   * text into them; without it, they stand apart by spaces, commas, semicolons or bars.
   */
  split?(text: string): readonly string[];
  /** For a list column: another column, whose value comes first in each list. If no row lists anything, all are missing. */
  including?: string;
  /** What `read` takes, where that is not what the column `expects`. */
  expects?: string;
}

/** A row of a file that is reshaped whole. */
export interface SourceRow {
  /** Trimmed text by field. Fields that `morePattern` matched are under their normalised headers. */
  fields: Record<string, string | undefined>;
  /** A row that is neither skipped nor rejected counts as accepted. `reason` is as in `Scope`. */
  skip(reason?: string): void;
  reject(field: string, reason: string): void;
}

/** Which of a file's rows belong to the table. The others are skipped before they are checked. */
export interface Scope {
  /** The fields that decide. Their `texts` are as in a derivation. */
  from: readonly string[];
  /** A reason such as "it is about a region", or undefined for a row that is kept. It never quotes the row. */
  whySkipped?(texts: readonly (string | undefined)[]): string | undefined;
  /** In place of `whySkipped`, where no reason is given. */
  keeps?(texts: readonly (string | undefined)[]): boolean;
}

/** One way in which a publisher lays a table out. */
export interface Layout {
  /** Unique in its table, and stored with each load. */
  id: string;
  title: string;
  /**
   * Each field's possible headers, best first. They are compared in lower case, without spaces and punctuation; when two
   * of a file's headers are then equal, the one spelled exactly as here wins. A field that has a column's name fills
   * that column, unless `columns` says otherwise.
   */
  fields: Record<string, readonly string[]>;
  /** A header is of this layout when it has these fields; of an inner list, any one. Of several, the best fit wins. */
  requires: readonly (string | readonly string[])[];
  /** The table whose files these are. They fill this layout's table too, and never by this layout alone. */
  beside?: string;
  /** Makes this a fixed-width layout without a header: each field's first and last position, counted from 1. */
  positions?: Record<string, readonly [first: number, last: number]>;
  /** Whether a line of a file without a header is a record of this fixed-width layout. */
  recognises?(line: string): boolean;
  /** Why a line cannot be read, if it is a record of an older form of this fixed-width layout. */
  explainOlder?(line: string): string | undefined;
  columns?: Record<string, Derivation>;
  scope?: Scope;
  /**
   * Makes this a stand-in for users' tables, which takes all columns of a header that it `matches`, before or after the
   * built-in layouts. With `anyHeader`, it takes the line that looks like a header if no other layout takes one.
   */
  claim?: { matches(header: readonly string[]): boolean; isFirst?: boolean; anyHeader?: boolean };
  /** Its headings are so common that it takes only a header without others, and only one that no user's table claims. */
  isCommonplace?: boolean;
  /** Whether blank rows and notes may stand among the rows, where no required column would reject them. */
  mayHoldNotes?: boolean;
  /** Columns that this layout never has, so that their absence draws no warning. */
  lacks?: readonly string[];
  /** Required columns that may be missing in this layout. */
  optional?: readonly string[];
  spread?: Spread;
  titled?: Titled;
  /** For small files whose rows are not the table's rows. It gets the whole file and returns rows of clean values. */
  reshape?(rows: readonly SourceRow[], conventions: Conventions): Row[];
  /**
   * The fields that tell the file's rows apart, where its table has no key of them. A file that repeats a row is refused,
   * or in a user's table draws a warning. With `reshape`, it serves to refuse a finer population.
   */
  rowKey?: readonly string[];
  /** With `reshape`: normalised headers that are fields too, such as one for each year. */
  morePattern?: RegExp;
  /** Makes a header need a field that `morePattern` matches. It says what, as in "a column for each year". */
  requiresMore?: string;
}

export interface Table {
  /** Unique among all data sets. */
  name: string;
  title: string;
  description: string;
  /** Raise it when a release adds a column or reads one differently. A newer reading of the same content wins. */
  revision: number;
  columns: Record<string, Column>;
  /** Besides those that every table with a `cause` has. One may have a stored column's name, to fill its gaps. */
  derived?: Record<string, DerivedColumn>;
  /** Said in every answer that rests on the table. */
  remarks?(tables: Tables): Remarks;
  /** Whether rows of totals may stand among the others, as in a file that nobody has described. Sums then look for them. */
  mayHoldTotals?: boolean;
  /** Makes it a table of deaths or of people. */
  roles?: Roles;
  /** Rates divide by its rows, so two figures for one key refuse a file. A table whose roles count people is one too. */
  isPopulation?: boolean;
  /** Rows with equal keys are one row. A row whose key has a missing part is equal to no other. */
  key?: readonly string[];
  /** Without a key: a file replaces all the rows of earlier files that share their values in these columns with one of its own. */
  replaces?: readonly string[];
  /** Two files that share a value of this column may overlap unless both have the key, and results say so. */
  period?: string;
  /** In a table of individuals: the normalised headers under which a summary says how many a row stands for. */
  countHeaders?: RegExp;
  /** @deprecated The earlier name of `countHeaders`. */
  tallyHeaders?: RegExp;
  /** The publishers' layouts, and one that reads the table's own export. */
  layouts: readonly Layout[];
  /** Warnings that only a file's whole, de-duplicated rows can show. For keyed tables of unsharded data sets. */
  review?(rows: readonly Row[]): string[];
  /** Who published its data, for the foot of a chart. */
  source?: string;
  /** If it holds only some deaths: the filters that its publisher applied, in words. */
  selection?: readonly string[];
  /** The years whose figures its publisher may still raise. */
  provisionalYears?: readonly number[];
  /** What a user's table was compiled from. */
  spec?: Spec;
}
