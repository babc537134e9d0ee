import type { Value } from '@vitalstream/columns';

/** Ends included. A null end is open. */
export type Range = readonly [first: Value, last: Value];

/**
 * Keeps the rows that have any of the values, or lie in any of the ranges. Ages and causes are always ranges, so one
 * filter fits every table that has the column.
 */
export interface Filter {
  column: string;
  values: readonly Value[];
  ranges: readonly Range[];
  /** Keeps the rows that it otherwise would not. */
  exclude?: boolean;
  /** The parameter that it came from, where that is not the column's name: `also_cause`. */
  parameter?: string;
  /** Nobody asked for it: the table leaves these rows out by default. */
  implied?: boolean;
}

/** Some of a table's rows, in groups. */
export interface Selection {
  filters: readonly Filter[];
  by: readonly string[];
  /** The first age of each band. Without them, the groups of `age` are the stored intervals. */
  ageBands?: readonly number[];
  /** Without bands, `age` is grouped as the single age or null, and `age=null` asks for rows without a single age. */
  singleAges?: boolean;
  /** Whether a partly covered year would mislead; otherwise it does only where the years are filtered or grouped. */
  needsWholeYears?: boolean;
}

/** Such as `share`, or `mean` of the column `age`. */
export interface Measure {
  name: string;
  of?: string;
}

export interface Order {
  column: string;
  descending: boolean;
}

/** How an answer's rows are shown. */
export interface Presentation {
  sort: readonly Order[];
  limit?: number;
  /** Counts from 1 to one less than this are withheld. */
  suppress?: number;
}

/** A question to one table, as plain data: apart from its syntax, and from what runs it. */
export interface Query extends Selection, Presentation {
  measures: readonly Measure[];
}
