import type { Analysis } from './analysis';
import type { Spec } from './spec';
import type { Table } from './table';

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
  tables: readonly Table[];
  analyses: readonly Analysis[];
  /** For large keyed tables: a column of every table's key. Rows that share its value are summarised together. */
  shardBy?: string;
  /** Whether everything in it is about individuals, and so needs the token. */
  personal?: boolean;
  /** What a user's data set was compiled from. */
  spec?: Spec;
}
