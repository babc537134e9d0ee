import * as Plot from '@observablehq/plot';
import { titleWithUnit } from '../text/format';
import { intervalRemarks, measureAxis } from './axes';
import { drawBars } from './bar';
import { distinct } from './chart';
import { type Canvas, type Drawing, plot, plotHeight, tipStyle, widest } from './drawing';
import { lineNames } from './line-names';
import { describePoint, hasInterval, type Point, type Points, unplacedRemarks } from './points';
import { runsOf, type Steps, stepsOf, type Tick } from './steps';

/** Plot's own choice has some that show only as outlines. */
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye'];
const MARGIN_TOP = 14;
const MAX_STEPS_WITH_DOTS = 30;
const MAX_ANNOTATED_SERIES = 3;
const MIN_ROOMY_WIDTH = 600;

function ticksThatFit({ ticks }: Steps, [first, last]: number[], width: number): Tick[] {
  const choices = ticks(first, last).filter((choice) => choice.length > 0);
  const fits = (choice: Tick[]) =>
    choice.length < 2 ||
    ((choice[1].at - choice[0].at) / (last - first)) * width >= widest(choice.map(({ text }) => text)) + 14;
  return choices.find(fits) ?? choices.at(-1) ?? [];
}

/** The lines themselves. The stretch to or from a partial period is dashed, and its dot is hollow. */
function lineMarks(points: readonly Point[], steps: Steps, hasDots: boolean, { palette }: Canvas): Plot.Markish[] {
  const x = steps.at;
  const runs = runsOf(points, steps);
  const byRun = new Map<number, Point[]>();
  points.forEach((point, at) => byRun.get(runs[at])?.push(point) ?? byRun.set(runs[at], [point]));
  const alone = [...byRun.values()].filter((run) => run.length === 1).flat();
  const dashed = [...byRun.values()]
    .flatMap((run) => run.slice(1).map((to, at) => ({ from: run[at], to })))
    .filter(({ from, to }) => (from.partial || to.partial) && to.fitted === undefined);
  const dot = { x, y: 'value', symbol: 'series', r: 3.2 };
  return [
    Plot.areaY(points, { x, y1: 'lower', y2: 'upper', z: runs, fill: 'color', fillOpacity: 0.16 }),
    Plot.ruleX(alone.filter(hasInterval), { x, y1: 'lower', y2: 'upper', stroke: 'color', marker: 'tick' }),
    Plot.line(points, {
      x,
      y: (point: Point) => point.fitted ?? (point.partial ? undefined : point.value),
      z: runs,
      stroke: 'color',
      strokeWidth: 2,
    }),
    Plot.link(dashed, {
      x1: ({ from }) => x(from),
      x2: ({ to }) => x(to),
      y1: ({ from }) => from.value,
      y2: ({ to }) => to.value,
      stroke: ({ to }) => to.color,
      strokeWidth: 2,
      strokeDasharray: '2 5',
    }),
    Plot.dot(hasDots ? points : alone, { ...dot, fill: 'color' }),
    Plot.dot(
      points.filter((point) => point.partial),
      { ...dot, r: 4, fill: palette.background, stroke: 'color' },
    ),
  ];
}

/** A line for each series, told apart by its symbol and by its name at its end as well as by colour. */
export function drawLines(data: Points, canvas: Canvas): Drawing {
  const { x, legend, chart } = data;
  const { width, palette, isPanel } = canvas;
  const scaled = data.scaled.filter((point) => point.x !== null);
  const stepCount = distinct(scaled.map((point) => point.x)).length;
  if (stepCount < 2) return drawBars(data, canvas);

  const steps = stepsOf(scaled, x, chart.step);
  const points = data.points.filter((point) => point.x !== null).sort((a, b) => steps.at(a) - steps.at(b));
  const places = scaled.map(steps.at).sort((a, b) => a - b);
  const domain = [places[0], places[places.length - 1]];
  const title = x && !isPanel && x.name !== 'year' && x.name !== 'period' ? titleWithUnit(x) : null;
  const [height, marginBottom] = [isPanel ? 190 : plotHeight(width), title ? 44 : 26];
  const axis = measureAxis(data, canvas);
  const y = { ...axis.y, range: [height - marginBottom, MARGIN_TOP] };
  const names = lineNames(isPanel || legend.length === 0 ? [] : points, domain[1], Plot.scale({ y }), canvas);
  const ticks = ticksThatFit(steps, domain, width - axis.marginLeft - names.margin);
  const isRoomy = width >= MIN_ROOMY_WIDTH;
  const annotated =
    legend.length <= (isRoomy ? MAX_ANNOTATED_SERIES : 1) ? points.filter((point) => point.annotation) : [];

  const svg = plot(canvas, {
    height,
    marginLeft: axis.marginLeft,
    marginRight: names.margin,
    marginTop: MARGIN_TOP,
    marginBottom,
    x: { domain, insetLeft: 10 },
    y,
    symbol: { domain: legend.length > 0 ? legend.map(({ label }) => label) : [''], range: SYMBOLS },
    marks: [
      ...axis.marks,
      Plot.axisX(
        ticks.map(({ at }) => at),
        {
          tickFormat: (_, index) => ticks[index].text,
          tickSize: 4,
          label: title,
          labelAnchor: 'center',
          labelArrow: 'none',
          color: palette.muted,
        },
      ),
      ...lineMarks(points, steps, stepCount <= MAX_STEPS_WITH_DOTS || !!chart.fitted, canvas),
      Plot.text(annotated, {
        x: steps.at,
        y: (point: Point) => Math.max(point.value, point.fitted ?? 0),
        // Without room, a number stands without the words after it.
        text: (point: Point) => (isRoomy ? point.annotation : point.annotation?.split(' ')[0]),
        dy: -20,
        fontWeight: 600,
        fill: 'color',
        stroke: palette.background,
        strokeWidth: 4,
      }),
      ...names.marks,
      Plot.tip(
        points,
        Plot.pointer({ x: steps.at, y: 'value', title: describePoint, maxRadius: 80, ...tipStyle(canvas) }),
      ),
    ],
  });
  const hasGaps = distinct(runsOf(points, steps)).length > distinct(points.map((point) => point.series)).length;
  return {
    svg,
    legend: names.areWhole ? [] : legend,
    remarks: [
      ...unplacedRemarks(data),
      ...intervalRemarks(points, 'Bands show 95% confidence intervals.'),
      ...(points.some((point) => point.partial) ? ['A hollow point marks a period that may be incomplete.'] : []),
      ...(hasGaps ? ['A line breaks where there is no figure.'] : []),
    ],
  };
}
