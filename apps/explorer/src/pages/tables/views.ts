// Chooses the charts that suit an answer.
import type { Counts } from '@vitalstream/contract';
import { type Chart, type ChartData, distinct, KIND_TITLES, type View } from '../../charts/chart';
import { MAX_SERIES } from '../../charts/palette';
import { type Column, type Row } from '../../text/format';
import { joinKeys, type Keyed, keysOf } from './keys';
import { isAboutTheCause, mayBePlace, measureOf, type Question } from './question';
import { trendPoints } from './trend';

/** A key whose values are places, and their map. */
export interface Places {
  column: string;
  map: NonNullable<Chart['map']>;
}

type Measured = Pick<Chart, 'y' | 'intervals' | 'log' | 'fitted' | 'annotation' | 'baseline' | 'step'>;

const RELIABLE_DEATHS = 20;
const MAX_COLUMNS = 25;
const MAX_ORDERED_BARS = 12;
const MAX_OPENING_PANELS = 24;

const countValues = ({ rows }: ChartData, key: Column) => distinct(rows.map((row) => row[key.name])).length;

function measured(data: ChartData, name: string): Measured {
  const ends = ['lower', 'upper'].map((end) => `${name === 'adjusted_rate' ? 'adjusted' : name}_${end}`);
  const hasInterval = data.columns.some((column) => column.name === ends[0]);
  return { y: [name], intervals: hasInterval ? { [name]: ends } : undefined };
}

/** The first key makes the series, and the others make panels. A second view gives every group a panel. */
function groupedViews(chart: Chart, data: ChartData, keys: readonly Column[]): View[] {
  const [series, ...rest] = keys;
  const [some, all] = [joinKeys(data, rest), joinKeys(data, keys)];
  // Columns lie down where they don't fit, so both go by one name.
  const label = chart.kind === 'line' ? KIND_TITLES.line : KIND_TITLES.bar;
  const together = {
    id: 'chart',
    label,
    chart: { ...chart, series: series?.name, panels: some.name },
    data: some.data,
  };
  if (keys.length !== 1) return [together];
  const apart = { id: 'panels', label: 'Panels', chart: { ...chart, panels: all.name }, data: all.data };
  const count = countValues(data, series);
  const opensApart = count > MAX_SERIES && count <= MAX_OPENING_PANELS && !isAboutTheCause(series.name);
  return opensApart ? [apart, together] : [together, apart];
}

/** On an axis that is titled "Age", "1-4 years" needs no unit. */
function withShortAges(data: ChartData): ChartData {
  const short = (label: string) =>
    label
      .replace(/ years?/, '')
      .replace(/^Under /, '<')
      .replace(/ and over$/, '+');
  const rows = data.rows.map((row) =>
    row['age_label'] ? { ...row, age_label: short(String(row['age_label'])) } : row,
  );
  return { ...data, rows };
}

/** Lines along time; else columns along ages and other numbers; else bars. */
function chartViews({ data, time, others }: Keyed, measure: Measured): View[] {
  const fewestFirst = (keys: readonly Column[]) =>
    [...keys].sort((a, b) => countValues(data, a) - countValues(data, b));
  if (time && (others.length === 0 || countValues(data, time) > 1))
    return groupedViews({ kind: 'line', x: time.name, ...measure }, data, fewestFirst(others));
  if (others.length === 0) return [{ id: 'chart', label: 'Figure', chart: { kind: 'figures', ...measure }, data }];

  const ordered = others.find(({ isRank, type, label }) => isRank || (type === 'integer' && !label));
  const x = ordered ?? others.find((key) => countValues(data, key) > MAX_SERIES) ?? others[0];
  const rest = fewestFirst(others.filter((key) => key !== x));
  const count = countValues(data, x);
  if (ordered?.isRank && count > MAX_COLUMNS) {
    const columns = data.columns.map((column): Column =>
      column === x ? { name: x.name, title: x.title, type: 'integer', unit: 'years' } : column,
    );
    return groupedViews({ kind: 'line', x: x.name, step: Infinity, ...measure }, { ...data, columns }, rest);
  }
  const isCrowded = rest.length > 1 || rest.some((key) => countValues(data, key) > MAX_SERIES);
  if (ordered)
    return groupedViews(
      { kind: isCrowded ? 'line' : 'column', x: x.name, ...measure },
      withShortAges(data),
      rest,
    ).slice(0, isCrowded ? 2 : 1);
  const ranked = count > MAX_ORDERED_BARS || isAboutTheCause(x.name) || mayBePlace(x.name);
  return groupedViews({ kind: 'bar', x: x.name, ranked, ...measure }, data, rest);
}

function withMap(views: View[], { data, time, others }: Keyed, measure: Measured, places?: Places): View[] {
  if (!places || others.length !== 1 || others[0].name !== places.column || (time && time.name !== 'year'))
    return views;
  const map: View = {
    id: 'map',
    label: 'Map',
    chart: { kind: 'map', map: places.map, x: places.column, ...measure },
    data,
  };
  return countValues(data, others[0]) > MAX_ORDERED_BARS ? [map, ...views] : [...views, map];
}

function queryViews(question: Question, answer: Counts, places?: Places): View[] {
  const name = measureOf(question).replace(':', '_');
  const isShaky =
    /^(adjusted_)?rate$/.test(name) && answer.rows.some((row) => row[name] && Number(row['count']) < RELIABLE_DEATHS);
  const remarks = isShaky ? [`Some rates rest on fewer than ${RELIABLE_DEATHS} deaths, and are unreliable.`] : [];
  const keyed = keysOf({ ...answer, remarks }, question.by);
  const measure = measured(answer, name);
  const views = withMap(chartViews(keyed, measure), keyed, measure, places);
  if (keyed.time?.name !== 'period' || keyed.others.length > 0) return views;
  const x = question.by.includes('month') ? 'month' : 'week';
  const columns = keyed.data.columns.map((column): Column =>
    column.name === 'year' ? { ...column, type: 'text' } : column,
  );
  const chart: Chart = { kind: 'line', x, series: 'year', ...measure };
  return [...views, { id: 'years', label: 'Year on year', chart, data: { ...keyed.data, columns } }];
}

/** The observed values as dots, the fitted segments as a line, and each segment's percent change beside it. */
function trendViews({ by }: Question, answer: Counts): View[] {
  const { data, others } = keysOf(trendPoints(answer, by), by);
  const measure = { y: ['observed'], fitted: 'fitted', annotation: 'change' };
  return groupedViews({ kind: 'line', x: 'year', step: Infinity, ...measure }, data, others);
}

function excessViews({ by }: Question, answer: Counts, places?: Places): View[] {
  const less = (row: Row, end: string) => (typeof row[end] === 'number' ? Number(row['count']) - row[end] : null);
  const rows = answer.rows.map((row) => ({
    ...row,
    expected_lower: less(row, 'excess_upper'),
    expected_upper: less(row, 'excess_lower'),
  }));
  const keyed = keysOf({ ...answer, rows }, ['year', 'month', 'week', ...by]);
  const { time, others } = keyed;
  const first = (name: string, label: string): View => ({
    ...chartViews(keyed, measured(answer, name))[0],
    id: name,
    label,
  });
  const views = withMap([first('excess', 'Excess'), first('percent', 'In percent')], keyed, { y: ['percent'] }, places);
  if (!time) return views;
  const { data, name: panels } = joinKeys(keyed.data, others);
  const intervals = { expected: ['expected_lower', 'expected_upper'] };
  const chart: Chart = {
    kind: 'line',
    x: time.name,
    y: ['count', 'expected'],
    baseline: 'expected',
    intervals,
    ownScales: true,
    panels,
  };
  return [{ id: 'chart', label: 'Against the baseline', chart, data }, ...views];
}

function lifeTableViews({ by }: Question, answer: Counts): View[] {
  const { data: keyed, time, others } = keysOf(answer, by);
  const { data, name: series } = joinKeys(keyed, [...(time ? [time] : []), ...others]);
  const line = (id: string, label: string, measure: Measured): View => ({
    id,
    label,
    chart: { kind: 'line', x: 'age', step: Infinity, series, ...measure },
    data,
  });
  return [
    line('chart', 'Survival', measured(data, 'lx')),
    line('ex', 'Years left', measured(data, 'ex')),
    line('mx', 'Death rate', { y: ['mx'], log: true }),
  ];
}

const VIEWS = {
  query: queryViews,
  counts: queryViews,
  trend: trendViews,
  excess: excessViews,
  'life-table': lifeTableViews,
};

/** The best comes first. An answer that is cut short has none, as a chart would not show what it lacks. */
export function viewsOf(question: Question, answer: Counts, places?: Places): View[] {
  if (answer.rows.length < answer.total) return [];
  const partialYears = [...answer.partialYears, ...(question.table.provisionalYears ?? [])];
  return VIEWS[question.kind](question, { ...answer, partialYears }, places);
}
