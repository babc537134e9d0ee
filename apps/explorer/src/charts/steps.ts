import type { Column } from '../text/format';
import { distinct } from './chart';
import type { Point } from './points';

/** The horizontal axis of lines. */
export interface Steps {
  at(point: Point): number;
  /** How far apart two points may lie and still be joined. */
  step: number;
  /** Ever sparser choices of ticks between two positions. */
  ticks(first: number, last: number): Tick[][];
}

export interface Tick {
  at: number;
  text: string;
}

const PERIOD = /^(\d{4})-(W?)(\d\d)(?:-(\d\d))?$/;
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const MOST_TICKS = 100;
const ROUNDING = 1.001;

function multiples(stride: number, first: number, last: number): number[] {
  const [from, to] = [Math.ceil(first / stride - 1e-6), Math.floor(last / stride + 1e-6)];
  return to - from > MOST_TICKS ? [] : Array.from({ length: to - from + 1 }, (_, at) => (from + at) * stride);
}

/** 2020-03, 2020-W10 or 2020-03-15, in months since the year 0. Week 53 stands between its neighbours. */
function monthsOf(period: string): number {
  const [, year, isWeek, number, day] = PERIOD.exec(period) ?? [];
  if (day) return 1970 * 12 + Date.parse(period) / ((365.2425 / 12) * 86_400_000);
  return Number(year) * 12 + (isWeek ? ((Math.min(Number(number), 52.5) - 1) * 12) / 52 : Number(number) - 1);
}

function periodSteps(periods: readonly string[]): Steps {
  const [, , isWeek, , day] = PERIOD.exec(periods[0]) ?? [];
  const places = periods.map(monthsOf).sort((a, b) => a - b);
  // Dates may stand for days, weeks or months of unequal lengths.
  const least = places.reduce((gap, place, at) => (at ? Math.min(gap, place - places[at - 1]) : gap), Infinity);
  const text = (month: number, stride: number) => `${stride < 12 ? MONTHS[month % 12] : ''} ${Math.floor(month / 12)}`;
  return {
    at: (point) => monthsOf(String(point.x)),
    step: day ? least * 1.2 : (isWeek ? 12 / 52 : 1) * ROUNDING,
    ticks: (first, last) => [
      ...[1, 2, 3, 6, 12, 24, 60, 120, 240, 600].map((stride) =>
        multiples(stride, first, last).map((at) => ({ at, text: text(at, stride).trim() })),
      ),
      [periods[0], periods[periods.length - 1]].map((period) => ({ at: monthsOf(period), text: period })),
    ],
  };
}

function numberSteps(step: number): Steps {
  return {
    at: (point) => Number(point.x),
    step,
    ticks: (first, last) =>
      [1, 10, 100, 1000, 1e4, 1e5, 1e6]
        .flatMap((power) => [power, 2 * power, 5 * power])
        .filter((stride) => stride >= step || step === Infinity)
        .map((stride) => multiples(stride, first, last).map((at) => ({ at, text: String(at) }))),
  };
}

function namedSteps(points: readonly Point[], x: Column | undefined): Steps {
  const labels = distinct(points.map((point) => point.xLabel));
  const at = (point: Point) => (x?.type === 'integer' ? Number(point.x) : labels.indexOf(point.xLabel));
  const all = [...new Map(points.map((point) => [at(point), point.xLabel]))].sort(([a], [b]) => a - b);
  const every = (stride: number, cut?: number) =>
    all.filter((_, index) => index % stride === 0).map(([at, text]) => ({ at, text: text.slice(0, cut) }));
  const cut = x?.name === 'month' ? 3 : undefined;
  return { at, step: 1, ticks: () => [every(1), ...[1, 2, 3, 5, 10, 20, 50].map((stride) => every(stride, cut))] };
}

/** Periods and numbers stand where they belong, so that one without a point is a gap. */
export function stepsOf(points: readonly Point[], x: Column | undefined, step = 1): Steps {
  const values = distinct(points.map((point) => point.x));
  if (values.every((value) => PERIOD.test(String(value)))) return periodSteps(values.map(String).sort());
  return !x?.label && values.every((value) => typeof value === 'number') ? numberSteps(step) : namedSteps(points, x);
}

/** Numbers each unbroken run of a series. The points are in the axis's order. */
export function runsOf(points: readonly Point[], { at, step }: Steps): number[] {
  const last = new Map<string, { at: number; run: number }>();
  return points.map((point, index) => {
    const before = last.get(point.series);
    const run = before && at(point) - before.at <= step ? before.run : index;
    last.set(point.series, { at: at(point), run });
    return run;
  });
}
