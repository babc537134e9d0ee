import type { Analysis } from './analysis';
import type { DeclaredModel } from './model';
import type { Spec } from './spec';
import type { Table } from './table';

/**
 * What the columns of a data set's results give away, for `--min-cell`. Under that setting an analysis needs the token
 * unless it has one of the `counts` and every other column is listed, or it reads only `publicTables`.
 */
export interface SmallCells {
  /** The names under which a row says how many it counts. */
  counts?: readonly string[];
  /** They name the row's group, or come from elsewhere, as a population does. They always stay. */
  groups?: readonly string[];
  /** They derive from their own row's count and no other, as a rate does, and are suppressed with it. */
  ofRow?: readonly string[];
  /** They derive from other rows' counts too, as a share does, and are always withheld. */
  ofOtherRows?: readonly string[];
  /** Tables of published figures that count no events, such as incomes. Nothing of theirs is suppressed. */
  publicTables?: readonly string[];
}

export interface Dataset {
  id: string;
  title: string;
  description: string;
  /** Where all its data is from, as it follows "in" in a chart's title. */
  place?: string;
  /** The analyses that may stand for it on the home page, best first. Otherwise the first that has its data does. */
  headline?: readonly string[];
  /** Where to get its files. */
  downloads: readonly { title: string; url?: string; tables: readonly string[] }[];
  /** The classifiers that are trained on its tables. */
  models?: readonly DeclaredModel[];
  tables: readonly Table[];
  analyses: readonly Analysis[];
  /** For large keyed tables: a column of every table's key. Rows that share its value are summarised together. */
  shardBy?: string;
  /** Whether everything in it is about individuals, and so needs the token. */
  personal?: boolean;
  smallCells?: SmallCells;
  /** What a user's data set was compiled from. */
  spec?: Spec;
}
