import type { AnalysisInfo, Tabular } from '@vitalstream/contract';
import type { Column, Row } from '../text/format';

/** An analysis's chart, with what only the explorer's own questions and controls set. */
export type Chart = AnalysisInfo['charts'][number] & {
  /** A small panel for each value of this column, all on one scale. */
  panels?: string;
  /** Whether each panel has its own scale, as where countries of all sizes are each held against their own past. */
  ownScales?: boolean;
  /** The column of a model's values. They are the line, and the measure is dots. */
  fitted?: string;
  /** The column of texts to write beside the line. */
  annotation?: string;
  /** The measure that is a reference for the others, and is drawn in grey. */
  baseline?: string;
  /** Whether bars are in the order of their sizes. */
  ranked?: boolean;
  log?: boolean;
  /** The series that are not drawn, by their names. */
  hidden?: readonly string[];
};

export interface ChartData extends Partial<Pick<Tabular, 'partialYears'>> {
  columns: readonly Column[];
  rows: readonly Row[];
  summary?: Record<string, unknown>;
  /** Rows that set a map's classes, where `rows` are one year of them. */
  allRows?: readonly Row[];
  /** Said under the chart. */
  remarks?: readonly string[];
}

export const columnNamed = (data: Pick<ChartData, 'columns'>, name?: string): Column | undefined =>
  data.columns.find((column) => column.name === name);

export const measuresOf = (chart: Chart, data: Pick<ChartData, 'columns'>): Column[] =>
  chart.y.flatMap((name) => columnNamed(data, name) ?? []);

export const distinct = <T>(values: readonly T[]): T[] => [...new Set(values)];

/** One way to draw an answer. */
export interface View {
  /** How an address names it. */
  id: string;
  label: string;
  chart: Chart;
  data: ChartData;
}

export const KIND_TITLES: Record<Chart['kind'], string> = {
  bar: 'Bars',
  column: 'Columns',
  line: 'Lines',
  scatter: 'Scatter',
  map: 'Map',
  figures: 'Figures',
};
