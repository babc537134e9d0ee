import type { Row } from '@vitalstream/columns';
import type { TrendParameters } from '@vitalstream/contract';
import { Invalid } from '@vitalstream/errors';
import { decimal, integer, withInterval } from '@vitalstream/kinds';
import { addColumn, type Figures, groupColumnsOf, isSuppressed } from '@vitalstream/query';
import {
  defaultMostJoinpoints,
  fitTrend,
  type Joinpoints,
  type LooseEstimate,
  type Observation,
  placements,
  roomForJoinpoints,
  type Trend,
} from '@vitalstream/statistics';
import type { Task } from '@vitalstream/workers';
import { Cautions } from '../cautions';
import { checkRoles, whyNoYears } from '../roles';
import { type Asked, keyOf } from '../scans';
import { labelOf } from '../years';
import { type Point, yearlyFigures } from './series';

const COLUMNS = {
  from: integer('From year'),
  to: integer('To year'),
  ...withInterval('apc', decimal('Annual percent change', { unit: '%' })),
  ...withInterval('aapc', decimal('Average annual percent change', { unit: '%', description: 'Of the whole series.' })),
};

/** Enough for three joinpoints in a century, which takes about ten seconds. */
const MOST_PLACEMENTS = 160_000;

const NOT_POSITIVE = (series: string) =>
  `There is no trend where a year has no positive value or standard error: ${series}.`;
const TOO_SHORT = (series: string) => `There is no trend where the years are too few for its segments: ${series}.`;
const GAPS = (series: string) => `A trend runs across years that are not loaded: ${series}.`;

export const computeTrend: Task<{ series: Observation[]; joinpoints: Joinpoints }, Trend> = {
  name: 'compute-trend',
  run: ({ series, joinpoints }) => fitTrend(series, joinpoints),
};

/** Undefined if the years are too few. */
function joinpointsFor(years: number, { joinpoints, max_joinpoints: most }: TrendParameters): Joinpoints | undefined {
  const room = roomForJoinpoints(years);
  if (years < 2 || (joinpoints ?? 0) > room) return undefined;
  const count = joinpoints ?? Math.min(room, most ?? defaultMostJoinpoints(years));
  if (placements(years, count) > MOST_PLACEMENTS) {
    throw new Invalid(
      `A search for ${count} joinpoints in ${years} years would take too long. ` +
        `Lower ${joinpoints === undefined ? 'max_joinpoints' : 'joinpoints'}, or choose fewer years with year=.`,
    );
  }
  return joinpoints === undefined ? { atMost: count } : { exactly: count };
}

function seriesIn(points: readonly Point[], by: readonly string[]): Point[][] {
  const series = new Map<string, Point[]>();
  for (const point of points.toSorted((a, b) => a.year - b.year)) {
    const key = keyOf(point.group, by);
    (series.get(key) ?? series.set(key, []).get(key)!).push(point);
  }
  return [...series].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, own]) => own);
}

const named = (name: string, { value, lower, upper }: LooseEstimate): Row => ({
  [name]: value,
  [`${name}_lower`]: lower,
  [`${name}_upper`]: upper,
});

export async function trends(asked: Asked<TrendParameters>): Promise<Figures> {
  const { view, query, options, run } = asked;
  checkRoles('A trend', whyNoYears(view.table));
  if (query.by.includes('year'))
    throw new Invalid('Parameter by cannot be year here: every trend runs over the years.');
  const columns = groupColumnsOf(view.table, query);
  const by = Object.keys(columns);
  for (const [name, column] of Object.entries(COLUMNS)) addColumn({ columns }, name, column);
  const { remarks, measured, points: all } = await yearlyFigures(asked, by);
  const allSeries = seriesIn(all, by);
  const longest = allSeries.reduce((most, { length }) => Math.max(most, length), 0);
  if (longest > 1 && !joinpointsFor(longest, options))
    throw new Invalid(
      `Parameter joinpoints cannot be ${options.joinpoints}: ${longest} years have room for ${roomForJoinpoints(longest)}.`,
    );

  const cautions = new Cautions();
  const rows: Row[] = [];
  const points: Row[] = [];
  // One series at a time, which leaves the other threads to other requests, and stops when the client leaves.
  for (const series of allSeries) {
    const { group } = series[0];
    const [first, last] = [series[0].year, series[series.length - 1].year];
    const name = query.by
      .map(
        (column) =>
          `${group.age_label && column === 'age' ? group.age_label : labelOf(view, column, group[column] ?? null)} `,
      )
      .join('');
    const small = series.find(({ count = null }) => isSuppressed(count, query.suppress));
    const empty = series.find(({ value, weight }) => !(Number(value) > 0 && Number.isFinite(weight)));
    const joinpoints = joinpointsFor(series.length, options);
    if (small) rows.push({ ...group, count: small.count! });
    else if (empty) cautions.add(NOT_POSITIVE, `${name}${empty.year}`);
    else if (!joinpoints) cautions.add(TOO_SHORT, `${name}${first === last ? first : `${first}–${last}`}`);
    else {
      if (series.length <= last - first) cautions.add(GAPS, `${name}${first}–${last}`);
      const observed = series.map(({ year, value, weight }) => ({ year, value: value!, weight }));
      const { segments, aapc, fitted } = await run(computeTrend, { series: observed, joinpoints });
      for (const { from, to, apc } of segments)
        rows.push({ ...group, from, to, ...named('apc', apc), ...named('aapc', aapc) });
      observed.forEach(({ year, value }, at) => points.push({ ...group, year, observed: value, fitted: fitted[at] }));
    }
  }
  return {
    leftOut: remarks.leftOut,
    partialYears: remarks.partialYears,
    notes: remarks.notes,
    cautions: [...(remarks.cautions ?? []), ...cautions.all()],
    columns,
    rows,
    unsuppressed: by,
    summary: { of: { title: measured.title, unit: measured.unit }, points },
  };
}
