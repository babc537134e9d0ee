import * as Plot from '@observablehq/plot';
import type { ColumnInfo } from '@vitalstream/contract';
import { formatTick, titleWithUnit } from '../text/format';
import { type Canvas, widest } from './drawing';
import { hasInterval, type Point, type Points } from './points';

export const WHISKERS_REMARK = 'Whiskers show 95% confidence intervals.';

/** The span of the values and their intervals. It includes zero, so that lengths can be compared. */
export function extentWithZero(points: readonly Point[]): [number, number] {
  const low = points.reduce((least, point) => Math.min(least, point.lower ?? point.value), 0);
  const high = points.reduce((most, point) => Math.max(most, point.upper ?? point.value, point.fitted ?? 0), 0);
  return [low, high > low ? high : 1];
}

/** Ticks that a count cannot take get no text. */
export const tickText = (column: ColumnInfo) => (value: number) =>
  column.type === 'integer' && !Number.isInteger(value) ? '' : formatTick(value, column);

/** 1, 2, 5, 10 and so on, from below the domain to above it. Over many powers of ten, only those. */
function logTicks([low, high]: [number, number]): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const digits = high / low > 500 ? [1] : high / low > 4 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9];
  const all = Array.from({ length: last - first + 2 }, (_, at) => first + at).flatMap((power) =>
    digits.map((digit) => Number(`${digit}e${power}`)),
  );
  return all.slice(
    all.findLastIndex((tick) => tick <= low),
    all.findIndex((tick) => tick > low && tick >= high) + 1,
  );
}

/** A vertical axis of a measure, with its grid and the margin that it needs. */
export function valueAxis(domain: [number, number], measure: ColumnInfo, { palette, isPanel }: Canvas, log = false) {
  const most = isPanel ? 3 : 5;
  const count = measure.type === 'integer' ? Math.min(most, Math.ceil(domain[1] - domain[0])) : most;
  const ticks = log ? logTicks(domain) : count;
  const samples = Array.isArray(ticks)
    ? ticks
    : [domain[0], domain[1], domain[1] * 0.75].map((value) => Number(value.toPrecision(3)));
  const y: Plot.ScaleOptions = log
    ? { type: 'log', domain: [samples[0], samples.at(-1)] }
    : { type: 'linear', domain, nice: count };
  return {
    marginLeft: widest(samples.map((value) => formatTick(value, measure))) + 18,
    y: { ...y, label: null },
    marks: [
      Plot.gridY({ ticks, stroke: palette.muted, strokeOpacity: 0.18 }),
      Plot.axisY({ ticks, tickSize: 0, tickFormat: tickText(measure), fill: palette.muted, label: null }),
    ],
  };
}

/** The axis of lines. It starts at zero, but for a logarithmic one and for life expectancy, which never nears it. */
export function measureAxis({ points, scaled: all, chart, measures: [measure] }: Points, canvas: Canvas) {
  const scaled = chart.ownScales ? points : all;
  const [floor, high] = extentWithZero(scaled);
  const least = scaled.reduce((low, point) => Math.min(low, point.lower ?? point.value, point.fitted ?? low), high);
  const floats = chart.log || (measure.name.includes('life_expectancy') && least < high);
  const axis = valueAxis([floats ? least : floor, high], measure, canvas, chart.log);
  return { ...axis, marks: [...axis.marks, floats ? null : Plot.ruleY([0], { stroke: canvas.palette.muted })] };
}

/** The places of every nth label, so that none overlap. Of whole numbers, the round ones are kept. */
export function labelsThatFit(labels: readonly string[], width: number): number[] {
  const least = ((widest(labels) + 14) * labels.length) / width;
  const step = [1, 2, 5, 10, 20, 25, 50].find((round) => round >= least) ?? Math.ceil(least);
  const first = Number(labels[0]);
  const offset = labels.every((label, index) => Number(label) === first + index) ? first : 0;
  return [...labels.keys()].filter((index) => (index + offset) % step === 0);
}

/** A horizontal axis on which the nth label stands at n. */
export const categoryAxis = (
  labels: readonly string[],
  ticks: number[],
  column: ColumnInfo | undefined,
  { palette }: Canvas,
) =>
  Plot.axisX(ticks, {
    tickFormat: (index) => labels[index],
    tickSize: 4,
    label: column && titleWithUnit(column),
    labelAnchor: 'center',
    labelArrow: 'none',
    color: palette.muted,
  });

/** Short forms of labels such as months, where the full ones do not fit and the short ones stay distinct. */
export function abbreviation(labels: readonly string[], width: number): (label: string) => string {
  const cut = (label: string) => label.slice(0, 3);
  const fits = (widest(labels) + 8) * labels.length <= width;
  const safe = labels.every((label) => /^\p{L}+$/u.test(label)) && new Set(labels.map(cut)).size === labels.length;
  return fits || !safe ? (label) => label : cut;
}

export const intervalRemarks = (points: readonly Point[], remark: string): string[] =>
  points.some(hasInterval) ? [remark] : [];

/** Bars are lighter under whiskers, and pale for a partial period. */
export function barOpacity(points: readonly Point[]): (point: Point) => number {
  const usual = points.some(hasInterval) ? 0.6 : 1;
  return (point) => (point.partial ? 0.25 : usual);
}

export const paleRemarks = (points: readonly Point[]): string[] =>
  points.some((point) => point.partial) ? ['A pale bar marks a period that may be incomplete.'] : [];
