// What of a large answer is drawn. Each step says in a remark what it leaves out, so that a download says so too.
import { formatNumber, labelOf, type Row } from '../text/format';
import { sortRows } from '../text/sort';
import { type Chart, type ChartData, columnNamed, distinct, measuresOf } from './chart';
import { MAX_SERIES } from './palette';

export const FIRST_BARS = 25;
const MAX_BARS = 60;
const FIRST_SERIES = 6;

/** Among countries, these open a view better than the first in the alphabet. */
export const FAMILIAR = ['USA', 'MEX', 'JPN', 'DEU'];

const keeping = (data: ChartData, rows: readonly Row[], remark: string): ChartData => ({
  ...data,
  rows,
  remarks: [...(data.remarks ?? []), remark],
});

function largestFirst(chart: Chart, data: ChartData): readonly Row[] {
  const [measure] = chart.y.length === 1 ? measuresOf(chart, data) : [];
  return measure ? sortRows(data.rows, measure, true) : data.rows;
}

/** Ranked bars follow the measure drawn, and a long list starts with its top. `categories` is set if it is long. */
export function narrowBars(chart: Chart, data: ChartData, drawAll = false): { data: ChartData; categories?: number } {
  if (chart.kind !== 'bar') return { data };

  const categoryOf = (row: Row) => JSON.stringify([chart.x, chart.name].map((name) => name && row[name]));
  const all = distinct((chart.ranked ? largestFirst(chart, data) : data.rows).map(categoryOf));
  // Within a category, the series keep one order.
  const series = columnNamed(data, chart.series);
  const places = new Map(all.map((category, place) => [category, place]));
  const rows = (series ? sortRows(data.rows, series) : data.rows)
    .map((row) => ({ row, place: Number(places.get(categoryOf(row))) }))
    .sort((a, b) => a.place - b.place)
    .map(({ row }) => row);
  if (rows.length <= MAX_BARS || all.length <= FIRST_BARS) return { data: { ...data, rows } };
  if (drawAll) return { data: { ...data, rows }, categories: all.length };
  const first = new Set(all.slice(0, FIRST_BARS));
  const remark = `These are the ${chart.ranked ? 'largest' : 'first'} ${FIRST_BARS} of ${formatNumber(all.length)}.`;
  const kept = rows.filter((row) => first.has(categoryOf(row)));
  return { data: keeping(data, kept, remark), categories: all.length };
}

/** Where there are more series than colours, those that are wanted are drawn, or else the largest. */
export function narrowSeries(chart: Chart, data: ChartData, wanted: readonly string[] = []) {
  const column = columnNamed(data, chart.series);
  if (!column) return { data };
  const valueOf = (row: Row) => String(row[column.name]);
  const labels = new Map(sortRows(data.rows, column).map((row) => [valueOf(row), labelOf(row, column)]));
  if (labels.size <= MAX_SERIES) return { data };

  const known = largestFirst(chart, data).filter((row) => row[column.name] !== null);
  const offered = (values: readonly string[]) => values.filter((value) => labels.has(value));
  const usual = column.name === 'year' ? [...labels.keys()].reverse() : [...offered(FAMILIAR), ...known.map(valueOf)];
  const chosen = offered(wanted).length > 0 ? offered(wanted) : distinct(usual).slice(0, FIRST_SERIES);
  const rows = data.rows.filter((row) => chosen.includes(valueOf(row)));
  return {
    data: keeping(data, rows, `These are ${chosen.length} of ${formatNumber(labels.size)} series.`),
    choice: { column, chosen, options: [...labels].map(([value, label]) => ({ value, label })) },
  };
}
