import type { Value } from '@vitalstream/columns';

/** Whole years of age, ends included. An open interval, such as 85 and over, ends in Infinity. */
export type AgeInterval = readonly [first: number, last: number];

/** A column whose values say how old someone is, exactly or roughly. */
export interface AgeSource {
  column: string;
  /** Never called with null. Returns null for a value that says nothing about the age. */
  interval(value: Value): AgeInterval | null;
}

/**
 * What a table's rows stand for. The other roles are columns of fixed names: `year`, `month`, `week`, `sex`, `cause` and
 * `any_cause`. Whatever needs only roles works on every table that has them.
 */
export interface Roles {
  counts: 'deaths' | 'people';
  /** The column that says how many a row stands for; otherwise each row is one. A row in which it is missing is hidden. */
  count?: string;
  /** The first of these that gives an interval is a row's age. */
  age?: readonly AgeSource[];
  /** The tables of people that rates divide by. */
  population?: readonly string[];
  /** Columns that narrow the deaths and not the people, besides the causes and what derives from them. */
  aboutTheDeath?: readonly string[];
  /** Columns whose values overlap. A query must group by each, or filter it to one value. */
  overlapping?: readonly string[];
  /** The column that tells countries apart. A query must group or filter by it, and each country has its own years. */
  country?: string;
}
