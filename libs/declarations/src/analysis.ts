import type { Frame, Row, Value } from '@vitalstream/columns';
import type { Column, Tables } from './column';
import type { Remarks } from './remarks';

/** The rows of a table without a key, counted by some columns. Analyses that declare equal counts share them. */
export interface Count {
  table: string;
  by: readonly string[];
  where?: Record<string, readonly Value[]>;
}

/** A summary of a sharded data set. */
export interface ShardSummary {
  /** Stored with the summary: change it when `summarise` changes. */
  id: string;
  /**
   * Gets every table's de-duplicated rows for some values of the shard column, and returns a weighted frame. The frames
   * of disjoint sets of values must add up to the frame of their union.
   */
  summarise(tables: Record<string, Frame>): Frame;
}

export type Summary = Count | ShardSummary;

export interface Parameter {
  /** Reads, labels and orders the values. */
  column: Column;
  description?: string;
  /** Whether commas may separate several values. */
  multiple?: boolean;
  /** How many values it needs at least. Leaving it out is then an error, unless it has a default. */
  atLeast?: number;
  default?: readonly Value[];
  /** What leaving it out means when there is no fixed default, such as "latest" or "all". */
  whenAbsent?: string;
  /** Where the values that are now available stand. Otherwise they are the column's choices. */
  available?: { table: string; column: string };
  /** Whether `Input.filter` applies it, to the column of its own name. */
  filters?: boolean;
  /** For a filter on a column that the summaries lack: when it is given, they are counted anew from the stored rows. */
  scans?: { table: string; column: string };
}

export interface Prediction {
  label: string;
  probabilities: Record<string, number>;
}

export interface Predictor {
  version: number;
  predict(records: readonly Row[]): Prediction[];
}

export interface Input {
  /** Each parameter's values, given or default. A range or an exclusion is spelled out into the values that there may be. */
  parameters: Record<string, readonly Value[] | undefined>;
  tables: Tables;
  /** A declared summary, unfiltered. */
  summary(summary: Summary): Frame;
  /** Applies the filtering parameters for which the frame has a column. */
  filter(frame: Frame): Frame;
  /** The filtered columns that all of a frame's rows lack, so that `filter` can say nothing of them. */
  unjudgeable(frame: Frame): string[];
  /** The model that the analysis names. `compute` is not called until there is one. */
  model?: Predictor;
  /** The rows of the answer to its saved query. */
  answered?: readonly Row[];
}

export interface Output extends Remarks {
  /** In any order, without labels and uncut: sorting, labels and `limit` are applied afterwards. */
  rows: Row[];
  summary?: Record<string, unknown>;
  /** For each filtered column, how many could not be judged. Without it, they are counted where `Input.filter` is first used. */
  leftOut?: Record<string, number>;
}

/** How the explorer draws a result. Every string but `kind` and `map` names a column of the result. */
export interface Chart {
  kind: 'bar' | 'column' | 'line' | 'scatter' | 'map' | 'figures';
  title?: string;
  /** The category, time or place; in a scatter plot, the horizontal measure. */
  x?: string;
  /** How far apart the values of `x` may lie before a line breaks. The default is 1. */
  step?: number;
  /** The measure. Several are drawn side by side or, with `pick`, offered as a choice. */
  y: readonly string[];
  pick?: boolean;
  /** One colour for each value of this column. */
  series?: string;
  /** For a measure, the columns of its interval's ends. */
  intervals?: Record<string, readonly [lower: string, upper: string]>;
  /** Names the points of a scatter plot, or adds to a bar's name. */
  name?: string;
  /** The field of the result's `summary` that holds the `name` of a point to mark. */
  mark?: string;
  map?: 'world' | 'us-states';
}

/** A question to a table, which an analysis asks in place of keeping summaries. Its own parameters are added to it. */
export interface SavedQuery {
  table: string;
  route: 'query' | 'excess';
  /** As they would stand in the route's address. It gets the last year that is loaded. */
  parameters(latestYear: number): Record<string, string>;
  /** Asks once for each of these values of a parameter, and tells their rows apart in a column. */
  forEach?: { parameter: string; values: readonly string[]; column: string };
}

export interface Analysis {
  id: string;
  title: string;
  /** How a chart's title begins, where `title` would not say what is drawn. `{measure}` stands for the measure. */
  subject?: string;
  /** The definition, in a sentence or two. */
  description: string;
  /** Tables without which there is no result. */
  needs: readonly string[];
  /** Tables that add to the result when they are loaded. */
  uses?: readonly string[];
  summaries?: readonly Summary[];
  query?: SavedQuery;
  model?: string;
  parameters: Record<string, Parameter>;
  /** In order. Rows are in the natural order of these columns, from the left, after any ranking. */
  columns: Record<string, Column>;
  /** Columns that depend on the parameters, in place of those of the same names above. */
  columnsFor?(parameters: Input['parameters']): Record<string, Column>;
  ranking?: { by: string | ((parameters: Input['parameters']) => string); limit?: number };
  /** The first is the default view. */
  charts: readonly Chart[];
  /** Whether it shows anything about individuals, and so needs the token. */
  personal?: boolean;
  compute(input: Input): Output;
}

export const isCount = (summary: Summary): summary is Count => 'table' in summary;

/** The name under which a summary is stored. */
export function summaryId(summary: Summary): string {
  if (!isCount(summary)) return summary.id;
  return `${summary.table} by ${summary.by.join(',')}${summary.where ? ` where ${JSON.stringify(summary.where)}` : ''}`;
}
