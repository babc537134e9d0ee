import {
  type Column,
  isQuantity,
  isSuppressed,
  labelOf,
  listSome,
  quantityFormat,
  type Row,
  titleWithUnit,
  type Value,
} from '../text/format';
import { sortRows } from '../text/sort';
import { type Chart, type ChartData, columnNamed, distinct, measuresOf } from './chart';
import type { LegendEntry } from './drawing';
import type { Palette } from './palette';

const ICD10 = /^[A-Z]\d\d/;

/** One measure of one row. */
export interface Point {
  row: Row;
  x: Value;
  xLabel: string;
  /** The chart's `name` column, if it has one. */
  name?: string;
  /** What it is about, in words that need no axis, such as "Age 3" or "Tulsa, Oklahoma". */
  category: string;
  measure: Column;
  /** Empty when the chart has one series. */
  series: string;
  color: string;
  value: number;
  valueText: string;
  lower?: number;
  upper?: number;
  /** The value, with its interval. */
  detail: string;
  /** Whether only a part of its period may be loaded. */
  partial: boolean;
  panel: string;
  fitted?: number;
  annotation?: string;
}

export interface Points {
  chart: Chart;
  points: Point[];
  /** The points that set the axes: those of all panels. */
  scaled: Point[];
  x?: Column;
  measures: Column[];
  legend: LegendEntry[];
  remarks: string[];
}

export const hasInterval = (point: Point): boolean => point.lower !== undefined && point.upper !== undefined;

export const describePoint = ({ category, series, measure, detail }: Point): string =>
  `${category}\n${series || titleWithUnit(measure)}: ${detail}`;

/** For charts whose axis has no place for what is not recorded. */
export function unplacedRemarks({ points, x }: Points): string[] {
  const unplaced = points
    .filter((point) => point.x === null)
    .map(({ series, valueText }) => `${series} ${valueText}`.trim());
  return unplaced.length > 0 ? [`${x?.title} not recorded, and so not drawn: ${unplaced.join('; ')}.`] : [];
}

/** Like `labelOf`, but two codes that share a label keep apart, so that their marks never merge. A cause has its code. */
function uniqueLabels(rows: readonly Row[], column: Column | undefined): (row: Row) => string {
  if (!column) return () => '';
  const codes = new Map<string, Set<Value>>();
  for (const row of rows) {
    const label = labelOf(row, column);
    codes.set(label, (codes.get(label) ?? new Set<Value>()).add(row[column.name]));
  }
  return (row) => {
    const [label, code] = [labelOf(row, column), row[column.name]];
    if (column.type === 'boolean') return `${column.title}: ${label.toLowerCase()}`;
    const isCause = column.name.includes('cause') && ICD10.test(String(code)) && !label.includes(String(code));
    return code !== null && (isCause || codes.get(label)?.size !== 1) ? `${label} (${code})` : label;
  };
}

const numberOrNothing = (value: Value | undefined) => (typeof value === 'number' ? value : undefined);

/** A partial year is marked whole; of its months or weeks, only the last that is loaded. */
function partialTest({ rows, columns, partialYears = [] }: ChartData): (row: Row) => boolean {
  const unit = columns.find(({ name }) => name === 'month' || name === 'week')?.name;
  const placeOf = (row: Row) => Number(row['year']) * 100 + (unit ? Number(row[unit]) : 0);
  const last = rows.reduce((latest, row) => Math.max(latest, placeOf(row) || 0), 0);
  return (row) => partialYears.includes(Number(row['year'])) && (!unit || placeOf(row) === last);
}

/** Reads a result as a chart's declaration says. */
export function toPoints(chart: Chart, data: ChartData, palette: Palette): Points {
  const [x, series, name, panel] = [chart.x, chart.series, chart.name, chart.panels].map((column) =>
    columnNamed(data, column),
  );
  const [xLabel, seriesLabel, panelLabel] = [x, series, panel].map((column) => uniqueLabels(data.rows, column));
  const isPartial = partialTest(data);
  const measures = measuresOf(chart, data);
  const formats = measures.map((measure) => quantityFormat(measure, data.rows));
  const seriesOf = (row: Row, measure: Column) =>
    [seriesLabel(row), measures.length > 1 && measure.title].filter(Boolean).join(': ');
  // Colours follow the series' own order and not the ranking's, so that a series keeps its colour from chart to chart.
  const colors = new Map<string, string>();
  for (const row of series ? sortRows(data.rows, series) : data.rows) {
    for (const measure of measures) {
      const key = seriesOf(row, measure);
      const grey =
        measure.name === chart.baseline ? palette.muted : series && row[series.name] === null && palette.missing;
      if (!colors.has(key)) colors.set(key, grey || palette.series[colors.size % palette.series.length]);
    }
  }
  const categoryOf = (row: Row) => {
    const bareNumber = x && isQuantity(x) && row[x.name] !== null;
    return [bareNumber ? `${x.title} ${xLabel(row)}` : xLabel(row), name && labelOf(row, name)]
      .filter(Boolean)
      .join(bareNumber ? ': ' : ', ');
  };

  const points = data.rows.flatMap((row) =>
    measures.flatMap((measure, index): Point[] => {
      const value = row[measure.name];
      if (typeof value !== 'number') return [];
      const key = seriesOf(row, measure);
      const [lower, upper] = (chart.intervals?.[measure.name] ?? []).map((end) => numberOrNothing(row[end]));
      const format = formats[index];
      const interval = lower === undefined || upper === undefined ? '' : ` (${format(lower)} to ${format(upper)})`;
      return [
        {
          row,
          x: x ? row[x.name] : null,
          xLabel: xLabel(row),
          name: name && labelOf(row, name),
          category: categoryOf(row) + (isPartial(row) && x?.name === 'year' ? ' (partial)' : ''),
          measure,
          series: key,
          color: colors.get(key) ?? palette.missing,
          value,
          valueText: format(value),
          // A logarithmic scale never reaches zero.
          lower: chart.log && Number(lower) <= 0 ? undefined : lower,
          upper,
          detail: format(value) + interval,
          partial: isPartial(row),
          panel: panelLabel(row),
          fitted: chart.fitted ? numberOrNothing(row[chart.fitted]) : undefined,
          annotation: chart.annotation && String(row[chart.annotation] ?? ''),
        },
      ];
    }),
  );

  const drawn = new Set(points.map((point) => point.row));
  const undrawn = data.rows.filter((row) => !drawn.has(row));
  const remarkOn = (opening: string, rows: readonly Row[]) => {
    const names = rows.map((row) => [panelLabel(row), categoryOf(row), seriesLabel(row)].filter(Boolean).join(' '));
    return rows.length > 0 ? [`${opening}: ${listSome(distinct(names))}.`] : [];
  };
  return {
    chart,
    points,
    scaled: points,
    x,
    measures,
    legend: [...colors].filter(([label]) => label).map(([label, color]) => ({ label, color })),
    remarks: [
      ...remarkOn('Suppressed, and so not drawn', undrawn.filter(isSuppressed)),
      ...remarkOn(
        'No value to draw for',
        undrawn.filter((row) => !isSuppressed(row)),
      ),
    ],
  };
}
