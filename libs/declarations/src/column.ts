import type { Frame, Row, Value } from '@vitalstream/columns';
import type { Conventions } from '@vitalstream/values';

/** The small tables of one publication of a data set. A table that is not loaded is empty. */
export interface Tables {
  has(table: string): boolean;
  /** A keyed table of an unsharded data set, de-duplicated, with all its columns. */
  frame(table: string): Frame;
  /** The same rows as objects, in the order of their keys. */
  rows(table: string): readonly Row[];
  /** Runs `compute` once for each publication. The function's identity is the key, so define it once. */
  once<T>(compute: (tables: Tables) => T): T;
}

/** A column of a table or of a result, or the type of a parameter. */
export interface Column {
  /** A short heading, such as "Age group". */
  title: string;
  description?: string;
  /** A date is ISO text. */
  type: 'text' | 'integer' | 'number' | 'boolean' | 'date';
  /** Such as "%", "US$" or "per 100,000". */
  unit?: string;
  /** Trimmed text as a value: null when it is missing, and undefined when it is unusable. Also reads parameters. */
  parse(text: string, conventions: Conventions): Value | undefined;
  /** What `parse` takes, to follow "expected" in a message. */
  expects: string;
  /** Every possible value, in natural order, when the set is closed. */
  choices?: readonly Value[];
  /** Natural order, where the values' own is wrong. Never called with null. */
  compare?(a: Value, b: Value): number;
  /** Makes this a coded column: results get `<column>_label`. Never called with null. */
  label?(value: Value, tables: Tables): string | null;
  /** The values that have a label now, where another table holds the labels. A filter then takes labels too. */
  labelled?(tables: Tables): readonly Value[];
  /** Its values are ICD-10 codes without the dot. Filters then take ranges and named sets, and a code means all under it. */
  icd10?: boolean;
  /** The stored values that a filter on this value means, where it may be a subtotal. */
  expand?(value: Value): readonly Value[];
  /** A row whose value is missing or unusable is rejected. */
  required?: boolean;
  /** A row whose value is unusable is rejected, though it may be missing. */
  strict?: boolean;
  /** A value that counts, with a warning. Never called with null. */
  implausible?: { test(value: Value): boolean; why: string };
  /** The whole-file convention that `parse` depends on. The ingestor settles it in a first pass. */
  convention?: 'dateOrder' | 'decimalMark' | 'minusOne';
  /** Its numbers are published without decimals, so that 1.234 speaks for grouping. */
  usuallyWhole?: boolean;
  /** Numbers that hardly repeat are stored plain. A simple decimal such as -3.25 is then taken without `parse`. */
  plain?: boolean;
  /** A row holds any number of values, such as the causes on a certificate. `type`, `parse` and `label` are of one item. */
  list?: boolean;
  /** A file with more distinct values than this is refused. */
  maxDistinct?: number;
}

/** A column that is computed from stored ones when a question needs it. It is grouped and filtered like them. */
export interface DerivedColumn extends Column {
  from: readonly string[];
  /**
   * Runs once for each distinct combination. It gives null where there is known to be no value, as a natural death has
   * no intent, and undefined where that can't be told. Both are shown as null, but only the second counts as left out.
   */
  derive(...values: Value[]): Value | undefined;
}
