import * as Plot from '@observablehq/plot';

import {
  abbreviation,
  barOpacity,
  categoryAxis,
  extentWithZero,
  intervalRemarks,
  labelsThatFit,
  paleRemarks,
  valueAxis,
  WHISKERS_REMARK,
} from './axes';
import { drawBars } from './bar';
import { distinct } from './chart';
import { type Canvas, type Drawing, plot, plotHeight, tipStyle, widest } from './drawing';
import { drawHistograms } from './histograms';
import { describePoint, hasInterval, type Point, type Points } from './points';

const MAX_FILLED_SPAN = 150;
const GROUP_WIDTH = 0.8;
const MIN_GROUPED_BAR = 8;

/** The categories from left to right. Whole numbers get every step between them, so that a gap shows as one. */
function categoriesOf({ points, x }: Points): { labels: string[]; counted: boolean } {
  if (x?.type !== 'integer') return { labels: distinct(points.map((point) => point.xLabel)), counted: false };
  const known = points.filter((point) => point.x !== null).sort((a, b) => Number(a.x) - Number(b.x));
  const [first, last] = [Number(known[0]?.x), Number(known.at(-1)?.x)];
  const counted = !x.label && last - first <= MAX_FILLED_SPAN;
  const labels = counted
    ? Array.from({ length: last - first + 1 }, (_, step) => String(first + step))
    : known.map((point) => point.xLabel);
  const missing = points.filter((point) => point.x === null).map((point) => point.xLabel);
  return { labels: distinct([...labels, ...missing]), counted };
}

/** Upright bars, side by side for each series. Too thin, they part into panels; where names do not fit, they lie down. */
export function drawColumns(data: Points, canvas: Canvas): Drawing {
  const { points, x, measures, legend } = data;
  const { width, palette } = canvas;
  const axis = valueAxis(extentWithZero(points), measures[0], canvas);
  const room = width - axis.marginLeft - 8;
  const { labels, counted } = categoriesOf(data);
  const abbreviate = abbreviation(labels, room);
  const shown = labels.map(abbreviate);
  const series = distinct(points.map((point) => point.series));
  const step = room / labels.length;
  const steps = counted ? labels.filter((label) => Number.isInteger(Number(label))) : [];
  if (counted && series.length > 1 && step / series.length < MIN_GROUPED_BAR)
    return drawHistograms(data, canvas, steps);
  if (!counted && widest(shown) > step - 1) return drawBars(data, canvas);

  const ticks = counted ? labelsThatFit(steps, step * steps.length) : [...shown.keys()];
  const thickness = Math.min(GROUP_WIDTH / series.length, 90 / step);
  const middle = (point: Point) =>
    labels.indexOf(point.xLabel) + (series.indexOf(point.series) - (series.length - 1) / 2) * thickness;
  const captioned =
    widest(points.map((point) => point.valueText)) < (step / series.length) * (series.length > 1 ? GROUP_WIDTH : 0.95);
  const unrecorded = (point: Point) => point.x === null && legend.length === 0;

  const svg = plot(canvas, {
    height: plotHeight(width),
    marginLeft: axis.marginLeft,
    marginRight: 8,
    marginBottom: 44,
    x: { domain: [-0.5, labels.length - 0.5] },
    y: axis.y,
    marks: [
      ...axis.marks,
      categoryAxis(shown, ticks, x, canvas),
      Plot.rect(points, {
        x1: (point) => middle(point) - thickness / 2,
        x2: (point) => middle(point) + thickness / 2,
        y1: 0,
        y2: 'value',
        fill: (point: Point) => (unrecorded(point) ? palette.missing : point.color),
        fillOpacity: barOpacity(points),
      }),
      Plot.ruleY([0], { stroke: palette.muted }),
      Plot.ruleX(points.filter(hasInterval), { x: middle, y1: 'lower', y2: 'upper', marker: 'tick', strokeWidth: 1.3 }),
      captioned
        ? Plot.text(points, {
            x: middle,
            y: (point) => Math.max(0, point.upper ?? point.value),
            text: 'valueText',
            dy: -9,
            fill: palette.muted,
          })
        : null,
      Plot.tip(points, Plot.pointerX({ x: middle, y: 'value', title: describePoint, ...tipStyle(canvas) })),
    ],
  });
  const unnamed = counted && points.some((point) => point.x === null);
  return {
    svg,
    legend,
    remarks: [
      ...paleRemarks(points),
      ...(unnamed ? [`Furthest right: ${x?.title.toLowerCase()} not recorded.`] : []),
      ...intervalRemarks(points, WHISKERS_REMARK),
    ],
  };
}
