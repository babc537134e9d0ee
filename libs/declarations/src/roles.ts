import type { Value } from '@vitalstream/columns';
import type { Interval } from '@vitalstream/values';

/** Whole years of age. */
export type AgeInterval = Interval;

/** A column whose values say how old someone is, exactly or roughly. */
export interface AgeSource {
  column: string;
  /** Never called with null. Returns null for a value that says nothing about the age. */
  interval(value: Value): AgeInterval | null;
}

/** The columns that have a role by their names. */
export const ROLE_COLUMNS = ['year', 'month', 'week', 'sex', 'age', 'cause', 'any_cause'];

/** What a table's rows stand for, besides `ROLE_COLUMNS`. Whatever needs only roles works on every table that has them. */
export interface Roles {
  counts: 'deaths' | 'people';
  /** The column that says how many a row stands for; otherwise each row is one. A row in which it is missing is hidden. */
  count?: string;
  /** The first of these that gives an interval is a row's age. Without them, a column `age` of whole numbers is. */
  age?: readonly AgeSource[];
  /** The tables of people that rates divide by. */
  population?: readonly string[];
  /** In a table of deaths that is its own denominator: the column that repeats the people of a row's cell. */
  people?: string;
  /** Whether it holds only some of the deaths of its people, such as those of one cause. */
  someCauses?: boolean;
  /** In an export: the filters on whom it counts that none of its columns shows, such as `sex: Female`. */
  somePeople?: readonly string[];
  /** Rows that questions leave out, with this note, unless they filter or group by the column. `/counts` keeps them. */
  excluded?: { column: string; values: readonly Value[]; note: string };
  /** Columns that narrow the deaths and not the people, besides the causes and what derives from them. */
  aboutTheDeath?: readonly string[];
  /** Columns whose values overlap. A query must group by each, or filter it to one value. */
  overlapping?: readonly string[];
  /** The column that tells countries apart. A query must group or filter by it, and each country has its own years. */
  country?: string;
  /** Columns of a user's table that keep a role's field as it was written, such as a `gender` beside `sex`. */
  asWritten?: readonly string[];
  /** Columns of a user's table that have a role's name, such as a `cause` in words, and not the role. */
  unfit?: readonly string[];
}
